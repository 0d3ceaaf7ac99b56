using System.Text.Encodings.Web;
using System.Text.Json;
using Bspsa.Core;
using static Bspsa.Formats.Numbers;

namespace Bspsa.Formats;

/// <summary>Tuned values as each tool takes them, to start its next tune from.</summary>
internal static class ParameterExport
{
    public static string Write(ExportFormat format, IReadOnlyList<TunedParameter> parameters)
    {
        CheckFit(format, parameters);
        return format switch
        {
            ExportFormat.Fishtest => Lines(parameters, t => $"{t.Parameter.Name},{string.Join(',', Spsa(t))}"),
            // OpenBench's form takes a final newline for a malformed row.
            ExportFormat.OpenBench => string.Join('\n', parameters.Select(OpenBenchRow)),
            ExportFormat.WeatherFactory => $"{{\n{string.Join(",\n", parameters.Select(WeatherFactoryRow))}\n}}\n",
            ExportFormat.Uci => Lines(parameters, t => $"setoption name {t.Parameter.Name} value {Format(t.Shipped)}"),
            ExportFormat.Csv => Csv(parameters),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }

    /// <summary>The lines that the comment in Stockfish's tune.cpp turns into code.</summary>
    public static string FishtestResults(IReadOnlyList<TunedParameter> parameters)
    {
        CheckFit(ExportFormat.Fishtest, parameters);
        return Lines(parameters, t => $"param: {t.Parameter.Name}, best: {Format(t.Shipped)}, "
            + $"start: {Format(t.Parameter.Start)}, min: {Format(t.Parameter.Min)}, max: {Format(t.Parameter.Max)}");
    }

    private static string Lines(IEnumerable<TunedParameter> parameters, Func<TunedParameter, string> line) =>
        string.Concat(parameters.Select(t => line(t) + "\n"));

    private static double CEnd(TunedParameter t) => t.Parameter.CEnd ?? t.Tidy(Defaults.SpsaCEnd(t.Parameter));

    private static IEnumerable<string> Spsa(TunedParameter t) =>
        new[] { t.Shipped, t.Parameter.Min, t.Parameter.Max, CEnd(t), Defaults.REnd(t.Parameter) }.Select(Format);

    private static string OpenBenchRow(TunedParameter t) =>
        string.Join(", ", [t.Parameter.Name, t.Parameter.IsInteger ? "int" : "float", .. Spsa(t)]);

    // Escaping all but ASCII keeps a name whole under whatever code page Python opens the file with.
    private static string WeatherFactoryRow(TunedParameter t) =>
        $"  \"{JsonEncodedText.Encode(t.Parameter.Name, JavaScriptEncoder.Default)}\": "
        + $"{{\"value\": {Format(t.Shipped)}, \"min_value\": {Format(t.Parameter.Min)}, "
        + $"\"max_value\": {Format(t.Parameter.Max)}, \"step\": {Format(CEnd(t))}}}";

    private static string Csv(IReadOnlyList<TunedParameter> tuned)
    {
        double? Tidy(int row, double? value) =>
            value is { } number && double.IsFinite(number) ? tuned[row].Tidy(number) : null;

        return ParameterCsv.Write(
            [.. tuned.Select(t => t.Parameter with { Start = t.Shipped })],
            [
                ("sd", i => Tidy(i, tuned[i].Finding.Sd)),
                ("low", i => Tidy(i, tuned[i].Finding.Optimum?.Low)),
                ("high", i => Tidy(i, tuned[i].Finding.Optimum?.High)),
                ("elo", i => tuned[i].Finding.Elo is { } elo ? Math.Round(elo.Value, 2) : null),
                ("previous_start", i => tuned[i].Parameter.Start),
            ]);
    }

    private static void CheckFit(ExportFormat format, IEnumerable<TunedParameter> parameters) =>
        InputException.ThrowIfAny(
        [
            .. parameters
                .Select(t => Misfit(format, t.Parameter) is { } why
                    ? $"{format.Name()} cannot hold {Mistakes.Quote(t.Parameter.Name)}: {why}"
                    : null)
                .OfType<string>()
                .Take(Mistakes.Limit),
        ]);

    private static string? Misfit(ExportFormat format, Parameter parameter) => format switch
    {
        _ when parameter.Name.Any(char.IsControl) => "its name holds a control character; rename it",
        ExportFormat.Fishtest or ExportFormat.WeatherFactory when !parameter.IsInteger =>
            "it is a float, and that tool plays only whole numbers; export as openbench or csv",
        ExportFormat.Fishtest or ExportFormat.OpenBench when !IsBare(parameter.Name) =>
            "that format has no quoting, which a comma, a quote or a comment mark in a name needs; export as csv",
        ExportFormat.Uci when parameter.Name.Split(' ').Contains("value") =>
            "an engine would take the word 'value' for the end of its name; export as csv",
        _ => null,
    };

    private static bool IsBare(string name) =>
        !name.AsSpan().ContainsAny(',', '"')
        && !Cells.IsComment(name)
        && name is not (['“' or '\'' or '{', ..] or ['/', '*', ..]);
}
