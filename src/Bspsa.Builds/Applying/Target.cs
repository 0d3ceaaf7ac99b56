using System.Globalization;
using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>What an option's name says of a variable: <c>Scope::word[1][2]</c>.</summary>
internal sealed partial record Target(string Word, string? Scope, IReadOnlyList<int> Indices)
{
    private const int MostDimensions = 3;

    /// <summary>Which of the two numbers of a middlegame and endgame score.</summary>
    public int? Half { get; init; }

    /// <summary>
    /// Only a literal that holds the start or the tuned value shows that this is what the name means.
    /// </summary>
    public bool IsGuess { get; init; }

    public bool IsWhole => Indices is [] && Half is null;

    /// <summary>The ways to read a name. <paramref name="names"/> are those of all the parameters.</summary>
    public static IEnumerable<Target> Readings(string name, IReadOnlySet<string> names, SourceIndex index)
    {
        var whole = new Target(name, null, []);
        var parsed = Parse(name, index);
        List<Target> exact = parsed is null || parsed.Word == name ? [whole] : [parsed, whole];
        // As Stockfish's TUNE names the halves of a Score.
        List<Target> halves = parsed?.Word is ['m' or 'e', _, ..]
            ? [parsed with { Word = parsed.Word[1..], Half = parsed.Word[0] == 'm' ? 0 : 1 }]
            : [];
        var numbered = Numbered(name, names).ToList();
        var respelt = exact.Concat(numbered).SelectMany(target =>
            index.OtherSpellings(target.Word).Select(other => target with { Word = other }));
        return [.. exact, .. halves.Concat(numbered).Concat(respelt).Select(one => one with { IsGuess = true })];
    }

    public static Target? Parse(string name, SourceIndex index)
    {
        var match = Name().Match(name);
        var indices = match.Groups["index"].Captures.Select(capture => index.IndexValue(capture.Value)).ToList();
        var scope = match.Groups["scope"] is { Success: true } given ? given.Value : null;
        return match.Success && !indices.Contains(null)
            ? new Target(match.Groups["word"].Value, scope, [.. indices.OfType<int>()])
            : null;
    }

    /// <summary><c>terms_2</c> is an element of <c>terms</c>. Without a <c>terms_0</c>, it may count from 1.</summary>
    private static IEnumerable<Target> Numbered(string name, IReadOnlySet<string> names)
    {
        var word = name;
        var indices = new List<int>();
        while (Suffixed().Match(word) is { Success: true } match && indices.Count < MostDimensions)
        {
            word = match.Groups["word"].Value;
            indices = [int.Parse(match.Groups["index"].Value, CultureInfo.InvariantCulture), .. indices];
            yield return new Target(word, null, indices);
            if (!indices.Contains(0) && !names.Contains(Suffixed().Replace(name, "${word}${gap}0")))
            {
                yield return new Target(word, null, indices.ConvertAll(one => one - 1));
            }
        }
    }

    [GeneratedRegex(@"^((?<scope>\w+)(::|\.))*(?<word>[A-Za-z_]\w*)(\[(?<index>[\w:.]+)\])*$")]
    private static partial Regex Name();

    [GeneratedRegex("^(?<word>.+?)(?<gap>[_ ]?)(?<![0-9])(?<index>[0-9]{1,6})$")]
    private static partial Regex Suffixed();
}
