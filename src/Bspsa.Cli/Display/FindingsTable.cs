using Bspsa.Formats.Text;
using Bspsa.Reports;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli.Display;

/// <summary>What has been found for each parameter, as lines of text.</summary>
internal static class FindingsTable
{
    /// <summary>A double holds no more.</summary>
    private const int MostDecimals = 15;

    public static IEnumerable<string> Lines(IEnumerable<ParameterDocument> parameters) => TextTable.Lines(
        ["parameter ", "start", "value", "95% interval ", "Elo", "Elo, 95% ", " "],
        [
            .. parameters.Select(one => new[]
            {
                one.Name,
                one.Choices.ElementAtOrDefault((int)one.Start) ?? Numbers.Format(one.Start),
                Value(one),
                one is { Low: { } low, High: { } high } ? $"{Scaled(one, low)} to {Scaled(one, high)}" : "",
                one.Elo is { } elo ? Words.Signed(elo.Value) : "",
                one.Elo is { } range && range.Low < range.High
                    ? $"{Words.Signed(range.Low)} to {Words.Signed(range.High)}"
                    : "",
                one.Label ?? "",
            }),
        ]);

    public static IEnumerable<string> Lines(IReadOnlyList<CalibrationDocument> found)
    {
        static string Size(double? value) => value is { } finite ? StatusText.Significant(finite) : "∞";
        static string[] Cells(double?[] ends) => [Size(ends[0]), $"{Size(ends[1])} to {Size(ends[2])}"];
        static string[] Row(CalibrationDocument one) =>
            [one.Name, .. Cells(one.Elo100), .. Cells(one.DeltaTheta), one.Conclusive ? "" : "too few games to tell"];
        return TextTable.Lines(
            ["parameter ", "Elo(100)", "95% interval ", "Δθ", "95% interval ", " "], [.. found.Select(Row)]);
    }

    public static string Brief(ParameterDocument one) => $"{one.Name} {Value(one)}";

    private static string Value(ParameterDocument one) =>
        one.Choices is [] ? Scaled(one, one.Shipped) : one.Choices[(int)one.Shipped];

    /// <summary>Whole for an int, and to about a thousandth of the range for a float.</summary>
    private static string Scaled(ParameterDocument one, double value) => one.Type == "int"
        ? Numbers.Format(Math.Round(value, MidpointRounding.AwayFromZero))
        : StatusText.Fixed(value, (int)Math.Clamp(3 - Math.Floor(Math.Log10(one.Max - one.Min)), 0, MostDecimals));
}
