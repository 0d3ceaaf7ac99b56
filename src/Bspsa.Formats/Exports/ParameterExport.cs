using System.Text.Encodings.Web;
using System.Text.Json;
using Bspsa.Core;
using Bspsa.Core.Optimisation;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using static Bspsa.Formats.Text.Numbers;

namespace Bspsa.Formats.Exports;

/// <summary>Tuned values as each tool takes them, to start its next tune from.</summary>
internal static class ParameterExport
{
    /// <summary>
    /// weather-factory divides its step by games^0.102 and rounds with no dither, so under half a unit it plays the
    /// same int on both sides. This step lasts for 800,000 games.
    /// </summary>
    private const double LeastWeatherFactoryStep = 2;

    public static string Write(ExportFormat format, IReadOnlyList<TunedParameter> parameters)
    {
        CheckFit(format, parameters);
        return format switch
        {
            ExportFormat.Fishtest => Lines(parameters, t => $"{t.Parameter.Name},{string.Join(',', Spsa(t))}"),
            ExportFormat.FishtestResults => Lines(parameters, FishtestResult),

            // OpenBench's form takes a final newline for a malformed row.
            ExportFormat.OpenBench => string.Join('\n', parameters.Select(OpenBenchRow)),
            ExportFormat.OpenBenchResults => Lines(parameters, t => $"{t.Parameter.Name}, {t.Text}"),
            ExportFormat.WeatherFactory => $"{{\n{string.Join(",\n", parameters.Select(WeatherFactoryRow))}\n}}\n",
            ExportFormat.Uci => Lines(parameters, t => $"setoption name {t.Parameter.Name} value {UciText(t)}"),
            ExportFormat.Csv => Csv(parameters),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }

    /// <summary>What the format has to change, or null.</summary>
    public static string? Note(ExportFormat format, IReadOnlyList<TunedParameter> parameters)
    {
        var raised = parameters.Count(t => !t.IsHeld && CEnd(t) < LeastWeatherFactoryStep);
        return format == ExportFormat.WeatherFactory && raised > 0
            ? $"{raised} of {parameters.Count} steps are raised to {LeastWeatherFactoryStep}, since weather-factory "
                + "would round a smaller one away"
            : null;
    }

    /// <summary>A line that the comment in Stockfish's tune.cpp turns into code.</summary>
    private static string FishtestResult(TunedParameter t) => $"param: {t.Parameter.Name}, best: {t.Text}, "
        + $"start: {Format(t.Parameter.Start)}, min: {Format(Min(t))}, max: {Format(Max(t))}";

    /// <summary>Some engines ignore a float that has no point.</summary>
    private static string UciText(TunedParameter t) =>
        t.Parameter.IsInteger || !double.IsInteger(t.Shipped) ? t.Text : $"{t.Text}.0";

    private static string Lines(IEnumerable<TunedParameter> parameters, Func<TunedParameter, string> line) =>
        string.Concat(parameters.Select(t => line(t) + "\n"));

    // The other tools refuse a c_end of 0, or raise it, so only a range of one value holds a parameter there.
    private static double Min(TunedParameter t) => t.IsHeld ? t.Shipped : t.Parameter.Min;

    private static double Max(TunedParameter t) => t.IsHeld ? t.Shipped : t.Parameter.Max;

    private static double CEnd(TunedParameter t) =>
        t.IsHeld ? 1 : t.Parameter.CEnd ?? t.Tidy(Defaults.SpsaCEnd(t.Parameter));

    private static IEnumerable<string> Spsa(TunedParameter t) =>
        new[] { t.Shipped, Min(t), Max(t), CEnd(t), Defaults.REnd(t.Parameter) }.Select(Format);

    private static string OpenBenchRow(TunedParameter t) =>
        string.Join(", ", [t.Parameter.Name, t.Parameter.IsInteger ? "int" : "float", .. Spsa(t)]);

    // Escaping all but ASCII keeps a name whole under whatever code page Python opens the file with.
    private static string WeatherFactoryRow(TunedParameter t) =>
        $"  \"{JsonEncodedText.Encode(t.Parameter.Name, JavaScriptEncoder.Default)}\": "
        + $"{{\"value\": {Format(t.Shipped)}, \"min_value\": {Format(Min(t))}, "
        + $"\"max_value\": {Format(Max(t))}, \"step\": {Format(Math.Max(CEnd(t), LeastWeatherFactoryStep))}}}";

    private static string Csv(IReadOnlyList<TunedParameter> tuned)
    {
        double? Tidy(int row, double? value) =>
            value is { } number && double.IsFinite(number) ? tuned[row].Tidy(number) : null;

        static ListedParameter RowOf(TunedParameter t) =>
            ListedParameter.Of(t.Parameter with { Start = t.Shipped }, t.Choices, t.IsHeld) with
            {
                Sites = [.. t.Sites.Select(NumberSite.Parse)],
            };

        return ParameterCsv.Write(
            [.. tuned.Select(RowOf)],
            [
                ("sd", i => Tidy(i, tuned[i].Finding.Sd)),
                ("low", i => Tidy(i, tuned[i].Finding.Optimum?.Low)),
                ("high", i => Tidy(i, tuned[i].Finding.Optimum?.High)),
                ("elo", i => tuned[i].Finding.Elo is { } elo ? Math.Round(elo.Value, 2) : null),
                ("previous_start", i => tuned[i].Choices.Count > 0 ? null : tuned[i].Parameter.Start),
            ]);
    }

    private static void CheckFit(ExportFormat format, IEnumerable<TunedParameter> parameters) =>
        InputException.ThrowIfAny(
        [
            .. parameters
                .Select(t => Misfit(format, t) is { } why
                    ? $"{format.Name()} cannot hold {Mistakes.Quote(t.Parameter.Name)}: {why}"
                    : null)
                .OfType<string>()
                .Take(Mistakes.Limit),
        ]);

    private static string? Misfit(ExportFormat format, TunedParameter t) => format switch
    {
        _ when t.Parameter.Name.Any(char.IsControl) => "its name holds a control character; rename it",
        ExportFormat.Csv => null,
        ExportFormat.Uci => t.Parameter.Name.Split(' ').Contains("value")
            ? "an engine would take the word 'value' for the end of its name; export as csv"
            : null,
        not ExportFormat.OpenBenchResults when t.Choices.Count > 0 =>
            "it is a choice, and that tool plays only numbers; export as uci or csv",
        not (ExportFormat.OpenBench or ExportFormat.OpenBenchResults) when !t.Parameter.IsInteger =>
            "it is a float, and that tool plays only whole numbers; export as openbench or csv",
        not ExportFormat.WeatherFactory when !IsBare(t.Parameter.Name) || !IsBare(t.Text) =>
            "that format has no quoting, which a comma, a quote or a comment mark in a name needs; export as csv",
        ExportFormat.OpenBench or ExportFormat.WeatherFactory when t.Parameter.Name.Any(char.IsWhiteSpace) =>
            "that tool splits a name at a space, so the engine would never get its value; export as csv",
        _ => null,
    };

    private static bool IsBare(string name) =>
        !name.AsSpan().ContainsAny(',', '"')
        && !Cells.IsComment(name)
        && name is not (['“' or '\'' or '{' or '`' or '~', ..] or ['/', '*', ..] or ['[', '{' or ']' or ' ', ..]);
}
