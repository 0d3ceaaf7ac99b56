using Fastenshtein;

namespace Bspsa.Formats.Text;

/// <summary>Finds what a mistyped word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The closest candidate, ignoring case; null when none is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        var typed = word.ToUpperInvariant();
        var levenshtein = new Levenshtein(typed);
        var allowed = Math.Max(1, (typed.Length + 1) / 3);
        string? nearest = null;
        foreach (var candidate in candidates.Where(c => Math.Abs(c.Length - typed.Length) <= allowed))
        {
            var meant = candidate.ToUpperInvariant();
            var distance = levenshtein.DistanceFrom(meant);
            // Two swapped letters are one slip, though they count as two edits.
            if (distance == 2 && typed.Order().SequenceEqual(meant.Order()))
            {
                distance = 1;
            }

            if (distance <= allowed)
            {
                nearest = candidate;
                allowed = distance - 1;
            }
        }

        return nearest;
    }
}
