using Bspsa.Builds.Applying;
using Bspsa.Protocol;

namespace Bspsa.Planning.Improving;

/// <summary>Credits a commit's lines with the Elo of the parameters that changed them.</summary>
internal static class LineCredits
{
    /// <summary>Twins on several lines share their Elo evenly, so that the lines add up to the tune's gain.</summary>
    public static List<LineEdit> Record(List<EditedLine> lines, IReadOnlyDictionary<string, double> elos)
    {
        var lineCounts = lines.SelectMany(line => line.Names).CountBy(name => name).ToDictionary();
        return lines.ConvertAll(line => Credit(line, elos, lineCounts));
    }

    private static LineEdit Credit(
        EditedLine line, IReadOnlyDictionary<string, double> elos, Dictionary<string, int> lineCounts)
    {
        var edit = new LineEdit
        {
            Path = line.Path,
            Number = line.Number,
            Text = line.Text,
            ShownBefore = line.ShownBefore,
            ShownAfter = line.ShownAfter,
            Names = { line.Names },
        };
        if (line.Names.Any(elos.ContainsKey))
        {
            edit.Elo = line.Names.Sum(name => elos.GetValueOrDefault(name) / lineCounts[name]);
        }

        return edit;
    }
}
