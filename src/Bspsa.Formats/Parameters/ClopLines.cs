using System.Text.RegularExpressions;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>Reads a CLOP experiment. It gives ranges and no starts, and its other lines are about CLOP.</summary>
internal static partial class ClopLines
{
    private static readonly Column[] Layout = [Column.Type, Column.Name, Column.Min, Column.Max];

    public static bool Recognises(IReadOnlyList<Line> lines) => lines.Any(line => Declaration().IsMatch(line.Text));

    public static List<ParameterRow> Read(IReadOnlyList<Line> lines, Mistakes mistakes)
    {
        List<ParameterRow> rows = [];
        foreach (var line in lines.Where(line => Declaration().IsMatch(line.Text)))
        {
            var words = line.Text.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is [var kind, var name, var min, var max])
            {
                var type = kind.StartsWith("Integer", StringComparison.Ordinal) ? "int" : "float";
                rows.Add(ParameterRow.From(line.Number, Layout, [type, name, min, max]));
            }
            else
            {
                mistakes.Add(
                    line.Number, $"{Mistakes.Quote(line.Text)} is not {words[0]} NAME MIN MAX; correct it");
            }
        }

        return rows;
    }

    [GeneratedRegex(@"^(?>\s*)(Linear|Integer|Gamma|IntegerGamma)Parameter\s+[^\s,;|]")]
    private static partial Regex Declaration();
}
