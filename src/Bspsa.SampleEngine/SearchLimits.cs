using System.Globalization;
using Bspsa.Chess.Rules;

namespace Bspsa.SampleEngine;

/// <summary>What a go command allows. With no limit at all, the search waits for stop.</summary>
internal sealed record SearchLimits(long? Depth, long? Nodes, long? Milliseconds)
{
    private const int MovesToPlanFor = 30;

    public bool IsInfinite => Depth is null && Nodes is null && Milliseconds is null;

    public static SearchLimits Parse(string[] words, Color side)
    {
        long? Number(string name) =>
            Array.IndexOf(words, name) is >= 0 and var at && at + 1 < words.Length
            && long.TryParse(words[at + 1], CultureInfo.InvariantCulture, out var number)
                ? number
                : null;

        var milliseconds = Number("movetime");
        if (Number(side == Color.White ? "wtime" : "btime") is { } clock)
        {
            var increment = Number(side == Color.White ? "winc" : "binc") ?? 0;
            var share = (clock / Math.Max(Number("movestogo") ?? MovesToPlanFor, 1)) + (increment / 2);
            milliseconds = Math.Min(milliseconds ?? long.MaxValue, Math.Min(share, clock / 2));
        }

        return new SearchLimits(Number("depth"), Number("nodes"), milliseconds);
    }
}
