using System.Diagnostics;
using Bspsa.Chess.Openings;
using Bspsa.Matches;
using Bspsa.Matches.Checking;
using Bspsa.Matches.Games;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>What one side's build and one pair of games each take, in seconds of one core.</summary>
internal sealed record DuelCosts(double BuildSeconds, double PairSeconds)
{
    // A long clock decides how long a game is, so no pair need be played to know it.
    private const int MovesInAGame = 55;
    private const double ShareOfClockUsed = 0.75;
    private const int ClocksInAPair = 4;

    /// <summary>Up to here, an engine's margin for lag can leave most of its clock unused.</summary>
    private const double MostSecondsOfShortPair = 6;

    private const int MostPairsTimed = 8;
    private static readonly TimeSpan EnoughToTime = TimeSpan.FromSeconds(8);

    /// <summary>Each of its two sides is built.</summary>
    public double DuelBuildSeconds => 2 * BuildSeconds;

    /// <summary>Blocks. The build that is timed follows one of the start values, in the same folder.</summary>
    public static double OfBuild(NumberTrials trials, Change[] changes, CancellationToken cancellation)
    {
        trials.Builder.Build(trials.ValuesWith([]), cancellation).Dispose();
        var clock = Stopwatch.StartNew();
        trials.Builder.Build(trials.ValuesWith(changes), cancellation).Dispose();
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>Blocks, unless the games have a long clock.</summary>
    public static double OfPair(Subject subject, CancellationToken cancellation) =>
        OnClock(subject.Rules.Limit) is { } seconds and > MostSecondsOfShortPair
            ? seconds
            : Timed(subject, cancellation);

    /// <summary>A pair's seconds, or null if the limit is no time.</summary>
    public static double? OnClock(SearchLimit limit)
    {
        if (limit.Clock is not { } clock)
        {
            return ClocksInAPair * MovesInAGame * limit.MoveTime?.TotalSeconds;
        }

        var periods = clock.Moves > 0 ? Math.Max(1, (double)MovesInAGame / clock.Moves) : 1;
        var used = (ShareOfClockUsed * periods * clock.Time) + (MovesInAGame * clock.Increment);
        return ClocksInAPair * used.TotalSeconds;
    }

    /// <summary>With its share of the builds, if each duel is held for so many pairs.</summary>
    public double PairSecondsAt(int hold) => PairSeconds + (DuelBuildSeconds / hold);

    private static double Timed(Subject subject, CancellationToken cancellation)
    {
        var openings = new GeneratedOpenings(subject.Rules.Chess960);
        var engine = new SideEngine(subject.Launch);
        using var player = new DuelPlayer(subject.Rules, [], cancellation);
        var clock = Stopwatch.StartNew();
        var pairs = 0;
        while (pairs < MostPairsTimed && clock.Elapsed < EnoughToTime)
        {
            pairs++;

            // With both sides suspected, a fault ends the pair and is not thrown.
            player.Play(new Pairing(pairs, 0, [], [], openings.Pick(0, pairs), Sides.Plus | Sides.Minus)
            {
                Engines = new DuelEngines(engine, engine),
            });
        }

        return clock.Elapsed.TotalSeconds / pairs;
    }
}
