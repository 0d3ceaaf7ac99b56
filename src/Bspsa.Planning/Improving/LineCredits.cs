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
        var shares = elos.Where(elo => lineCounts.ContainsKey(elo.Key))
            .ToDictionary(elo => elo.Key, elo => elo.Value / lineCounts[elo.Key]);
        return lines.ConvertAll(line => Credit(line, shares));
    }

    private static LineEdit Credit(EditedLine line, Dictionary<string, double> shares)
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
        if (line.Names.Any(shares.ContainsKey))
        {
            edit.Elo = line.Names.Sum(name => shares.GetValueOrDefault(name));
        }

        return edit;
    }
}
