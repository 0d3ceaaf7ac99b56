namespace Bspsa.Matches.Uci;

/// <summary>The last that an engine said of its search. A score is in centipawns, for the side to move.</summary>
internal readonly record struct SearchInfo(int? Score, long? Nodes)
{
    public const int MateScore = 1_000_000;

    /// <summary>Adds what the words after <c>info</c> say. A malformed score counts as none.</summary>
    public SearchInfo With(Tokens words)
    {
        var (info, isScored) = (this, false);
        for (var word = words.Next(); !word.IsEmpty; word = words.Next())
        {
            // The moves are most of the line, but UCI does not promise that they come last.
            if (word.SequenceEqual("string"u8) || (isScored && word.SequenceEqual("pv"u8)))
            {
                break;
            }

            if (word.SequenceEqual("multipv"u8) && words.NextNumber() > 1)
            {
                return this;
            }

            if (word.SequenceEqual("score"u8))
            {
                (info, isScored) = (info with { Score = ReadScore(ref words) }, true);
            }
            else if (word.SequenceEqual("nodes"u8))
            {
                info = info with { Nodes = words.NextNumber() };
            }
        }

        return info;
    }

    private static int? ReadScore(scoped ref Tokens words)
    {
        var unit = words.Next();
        return words.NextNumber() switch
        {
            { } value when unit.SequenceEqual("cp"u8) => (int)Math.Clamp(value, -MateScore, MateScore),
            { } moves and not 0 when unit.SequenceEqual("mate"u8) => Math.Sign(moves) * MateScore,
            _ => null,
        };
    }
}
