using Bspsa.Core;
using Bspsa.Matches.Games;

namespace Bspsa.Matches.Checking;

/// <summary>
/// How deep the games will search. A clock is turned into nodes by the engine's speed in its own processor time, so a
/// busy machine gives the same depths as a quiet one.
/// </summary>
internal static class GameDepth
{
    private const int Deepest = 40;

    /// <summary>Engines spend a clock as if about so many moves were left.</summary>
    private const int MovesToGo = 30;

    /// <summary>The system counts processor time in steps of up to 16 ms.</summary>
    private static readonly TimeSpan EnoughToTime = TimeSpan.FromMilliseconds(300);

    /// <summary>What a move will take, or null if no time ends it.</summary>
    public static TimeSpan? MoveTime(SearchLimit limit) => limit switch
    {
        { MoveTime: { } time } => time,
        { Clock: { Moves: > 0 } clock } => (clock.Time / clock.Moves) + clock.Increment,
        { Clock: { } clock } => (clock.Time / MovesToGo) + clock.Increment,
        _ => null,
    };

    /// <summary>
    /// For each of the fixed positions, at the start values. With no limit, any depth that takes a while. Blocks.
    /// </summary>
    /// <exception cref="InputException">The engine fails.</exception>
    public static int[] Measure(Subject subject, CancellationToken cancellation)
    {
        var limit = subject.Rules.Limit;
        var deepest = limit.Depth ?? Deepest;
        if (limit is { IsTimed: false, Nodes: null, Depth: not null })
        {
            return [.. EngineRun.Positions.Select(_ => deepest)];
        }

        using var run = new EngineRun(subject, cancellation);
        var climbs = EngineRun.Positions.Select(position => new Climb(run, position, deepest)).ToList();
        var moveTime = MoveTime(limit);
        var speed = moveTime is null ? null : Speed(run, climbs);
        var nodes = Math.Min(limit.Nodes ?? double.MaxValue, (speed * moveTime?.TotalSeconds) ?? double.MaxValue);

        // Only an engine that counts no nodes must be judged by the wall's clock.
        bool IsEnough(Step step) => step.Nodes is > 0 && nodes < double.MaxValue
            ? step.Nodes >= nodes
            : step.Time >= (moveTime ?? EnoughToTime);
        return [.. climbs.Select(climb => climb.FirstDepth(IsEnough))];
    }

    /// <summary>Nodes a second. Null if it counts none.</summary>
    private static double? Speed(EngineRun run, List<Climb> climbs)
    {
        // A process's first search is slow for other reasons than its depth.
        climbs[0].At(1);
        var before = run.ProcessorTime;
        var nodes = 0L;
        var wall = TimeSpan.Zero;
        var own = TimeSpan.Zero;
        for (var depth = 2; depth <= Deepest && own < EnoughToTime; depth++)
        {
            var steps = climbs.ConvertAll(climb => climb.At(depth));
            nodes += steps.Sum(step => step.Nodes ?? 0);
            wall += TimeSpan.FromTicks(steps.Sum(step => step.Time.Ticks));

            // A starter script that waits for the real engine uses no time of its own.
            own = run.ProcessorTime > before ? run.ProcessorTime - before : wall;
        }

        return nodes > 0 && own > TimeSpan.Zero ? nodes / own.TotalSeconds : null;
    }

    private readonly record struct Step(long? Nodes, TimeSpan Time);

    /// <summary>Ever deeper searches of one position, each made once.</summary>
    private sealed class Climb(EngineRun run, string position, int deepest)
    {
        private readonly Dictionary<int, Step> _steps = [];

        public int FirstDepth(Func<Step, bool> isEnough) =>
            Enumerable.Range(1, deepest).FirstOrDefault(depth => isEnough(At(depth)), deepest);

        public Step At(int depth)
        {
            if (!_steps.TryGetValue(depth, out var step))
            {
                var line = new SearchLine(position, $"depth {depth}");
                var outcome = run.Play([line]).RequireComplete();
                step = new Step(outcome.Answers[0].Info.Nodes, outcome.Time);
                _steps[depth] = step;
            }

            return step;
        }
    }
}
