using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>What an option's name says of a variable: <c>Scope::word[1][2]</c>.</summary>
internal sealed partial record Target(string Word, string? Scope, IReadOnlyList<int> Indices)
{
    /// <summary>Which of the two numbers of a middlegame and endgame score.</summary>
    public int? Half { get; init; }

    public bool IsRespelt { get; init; }

    /// <summary>The ways to read a name, the likeliest first.</summary>
    public static IEnumerable<Target[]> Readings(string name, SourceIndex index)
    {
        var match = Name().Match(name);
        var indices = match.Groups["index"].Captures.Select(capture => index.IndexValue(capture.Value)).ToList();
        var whole = new Target(name, null, []);
        if (!match.Success || indices.Contains(null))
        {
            return [[whole], whole.Respelt(index)];
        }

        var scope = match.Groups["scope"] is { Success: true } given ? given.Value : null;
        var target = new Target(match.Groups["word"].Value, scope, [.. indices.OfType<int>()]);
        return
        [
            target.Word == name ? [target] : [target, whole],
            // As Stockfish's TUNE names the halves of a Score.
            target.Word is ['m' or 'e', _, ..]
                ? [target with { Word = target.Word[1..], Half = target.Word[0] == 'm' ? 0 : 1 }]
                : [],
            target.Respelt(index),
        ];
    }

    private Target[] Respelt(SourceIndex index) =>
        [.. index.OtherSpellings(Word).Select(other => this with { Word = other, IsRespelt = true })];

    [GeneratedRegex(@"^((?<scope>\w+)(::|\.))*(?<word>[A-Za-z_]\w*)(\[(?<index>[\w:]+)\])*$")]
    private static partial Regex Name();
}
