namespace Bspsa.Matches.Uci;

/// <summary>
/// The last exact score that an engine gave, in centipawns for the side to move, with its depth and, for a mate, the
/// moves to it; and the last count of nodes.
/// </summary>
internal readonly record struct SearchInfo(int? Score, long? Nodes, int Depth = 0, int MateIn = 0)
{
    public const int MateScore = 1_000_000;

    /// <summary>Adds what the words after <c>info</c> say. A malformed score counts as none.</summary>
    public SearchInfo With(Tokens words)
    {
        var line = this;
        var isScored = false;
        var isBound = false;
        for (var word = words.Next(); !word.IsEmpty && !word.SequenceEqual("string"u8); word = words.Next())
        {
            if (word.SequenceEqual("multipv"u8) && words.NextNumber() > 1)
            {
                return this;
            }

            // The moves are most of the line, but UCI does not promise that they come last.
            if (isScored && word.SequenceEqual("pv"u8))
            {
                if (words.Rest.IndexOf("bound"u8) >= 0)
                {
                    isBound = true;
                }

                break;
            }

            if (word.SequenceEqual("score"u8))
            {
                line = line with { Score = null, MateIn = 0 };
                isScored = true;
            }
            else if (isScored && word.SequenceEqual("cp"u8))
            {
                line = line with { Score = Clamped(words.NextNumber()) };
            }
            else if (isScored && word.SequenceEqual("mate"u8) && Clamped(words.NextNumber()) is { } moves and not 0)
            {
                line = line with { Score = Math.Sign(moves) * MateScore, MateIn = moves };
            }
            else if (word.SequenceEqual("nodes"u8))
            {
                line = line with { Nodes = words.NextNumber() };
            }
            else if (word.SequenceEqual("depth"u8))
            {
                line = line with { Depth = Clamped(words.NextNumber()) ?? 0 };
            }
            else if (word.EndsWith("bound"u8))
            {
                isBound = true;
            }
        }

        return isScored && !isBound ? line : this with { Nodes = line.Nodes };
    }

    private static int? Clamped(long? number) => number is { } n ? (int)Math.Clamp(n, -MateScore, MateScore) : null;
}
