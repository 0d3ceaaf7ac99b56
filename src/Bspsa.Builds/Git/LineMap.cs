using System.Globalization;
using System.Text.RegularExpressions;
using Bspsa.Core;

namespace Bspsa.Builds.Git;

/// <summary>Where the lines of one text are in a later one, by <c>git diff</c>. Lines count from 1.</summary>
internal static partial class LineMap
{
    /// <summary>The new place of each line that is still there as it was.</summary>
    public static Dictionary<int, int> Between(string[] old, string[] now)
    {
        Dictionary<int, int> places = [];
        var oldLine = 1;
        var shift = 0;
        void KeepUpTo(int end)
        {
            for (; oldLine < end; oldLine++)
            {
                places[oldLine] = oldLine + shift;
            }
        }

        foreach (var hunk in Hunk().Matches(old.SequenceEqual(now) ? "" : Diff(old, now)).AsEnumerable())
        {
            var removed = Count(hunk.Groups["removed"]);
            // A hunk that removes nothing names the line before it.
            KeepUpTo(Count(hunk.Groups["line"]) + (removed == 0 ? 1 : 0));
            oldLine += removed;
            shift += Count(hunk.Groups["added"]) - removed;
        }

        KeepUpTo(old.Length + 1);
        AddMoved(places, old, now);
        return places;
    }

    /// <summary>
    /// A diff shows a moved line as removed and added. One that each text has only once is the same line.
    /// </summary>
    private static void AddMoved(Dictionary<int, int> places, string[] old, string[] now)
    {
        var before = old.Index().ToLookup(line => line.Item, line => line.Index + 1);
        var after = now.Index().ToLookup(line => line.Item, line => line.Index + 1);
        foreach (var line in before.Where(line => line.Count() == 1 && after[line.Key].Count() == 1))
        {
            places.TryAdd(line.Single(), after[line.Key].Single());
        }
    }

    private static int Count(Group digits) =>
        digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 1;

    private static string Diff(string[] old, string[] now)
    {
        var folder = Directory.CreateTempSubdirectory("bspsa-diff-").FullName;
        try
        {
            File.WriteAllLines(Path.Combine(folder, "old"), old);
            File.WriteAllLines(Path.Combine(folder, "new"), now);

            // It exits with 1 when the files differ, so only its output shows that it worked.
            new GitProgram(folder, CancellationToken.None).Try(
                "diff", "--no-index", "--no-ext-diff", "--no-textconv", "--no-color", "--text", "--patience", "-U0",
                "--inter-hunk-context=0", "--output=diff", "old", "new");
            var output = Path.Combine(folder, "diff");
            return File.Exists(output) && File.ReadAllText(output) is [_, ..] diff
                ? diff
                : throw new InputException("git could not compare the source with the tune's commit");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    [GeneratedRegex(
        @"^@@ -(?<line>[0-9]+)(,(?<removed>[0-9]+))? \+[0-9]+(,(?<added>[0-9]+))? @@", RegexOptions.Multiline)]
    private static partial Regex Hunk();
}
