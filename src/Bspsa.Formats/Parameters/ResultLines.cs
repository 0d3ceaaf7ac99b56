using System.Text.RegularExpressions;

namespace Bspsa.Formats;

/// <summary>Reads fishtest's results: <c>param: NAME, best: 1, start: 2, min: 0, max: 4</c>.</summary>
internal static partial class ResultLines
{
    public static bool Recognises(IEnumerable<Line> lines) => lines.Any(line => ResultStart().IsMatch(line.Text));

    public static List<ParameterRow> Read(IEnumerable<Line> lines, Mistakes mistakes)
    {
        List<ParameterRow> rows = [];
        foreach (var line in lines)
        {
            if (Result().Match(line.Text) is { Success: true } match)
            {
                var cells = match.Groups.Values.Skip(1).Select(group => group.Value.Trim());
                rows.Add(ParameterRow.From(line.Number, Columns.Required, cells));
            }
            else
            {
                mistakes.Add(line.Number, $"{Mistakes.Quote(line.Text)} is not a fishtest result; write "
                    + "'param: NAME, best: 1, start: 2, min: 0, max: 4', or start it with # if it is a comment");
            }
        }

        return rows;
    }

    [GeneratedRegex(@"^\s*param:[^,]*,\s*best:")]
    private static partial Regex ResultStart();

    [GeneratedRegex(@"^\s*param:([^,]*),\s*best:([^,]*),\s*start:[^,]*,\s*min:([^,]*),\s*max:([^,]*)(?:$|,\s)")]
    private static partial Regex Result();
}
