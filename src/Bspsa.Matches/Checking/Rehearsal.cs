using Bspsa.Core;
using Bspsa.Matches.Games;
using Bspsa.Matches.Processes;
using Bspsa.Matches.Uci;

namespace Bspsa.Matches.Checking;

/// <summary>
/// Short games of an engine against itself from the fixed positions, searched as deep as the tune's games will be. Two
/// builds that search alike give the same answers.
/// </summary>
/// <param name="Lines">Each with a limit that does not depend on time, if the engine has one.</param>
/// <param name="LongestSearch">After this, a search is stopped, and so is known to differ.</param>
internal sealed record Rehearsal(IReadOnlyList<SearchLine> Lines, TimeSpan LongestSearch)
{
    private const int MostPlies = 20;
    private const int FewestPlies = 2;

    /// <summary>Far beyond what a busy machine, or a build with sanitizers, would explain.</summary>
    private const int TimesAsLong = 30;

    private static readonly TimeSpan SearchAllowance = TimeSpan.FromSeconds(5);

    /// <summary>All of it should take about so long, where the moves are slow.</summary>
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(12);

    /// <summary>Slow, for an engine in a compiled language. It only sizes a rehearsal whose limit is nodes.</summary>
    private const double NominalSpeed = 500_000;

    /// <summary>The engine ignores `go depth`, so no two of its rehearsals can be compared.</summary>
    public bool NeedsClock { get; private init; }

    /// <summary>Blocks.</summary>
    /// <exception cref="InputException">The engine fails at its start values.</exception>
    public static Rehearsal For(Subject subject, CancellationToken cancellation)
    {
        var limit = subject.Rules.Limit;
        var needsClock = limit.IsTimed
            && new LimitProbe(subject.Launch, subject.Rules, cancellation).Depth() != LimitUse.Obeys;
        var limits = limit.IsTimed && !needsClock
            ? [.. GameDepth.Measure(subject, cancellation).Select(depth => $"depth {depth}")]
            : Array.ConvertAll(EngineRun.Positions, _ => needsClock ? TimedText(limit) : UntimedText(limit));
        var firstMoves = EngineRun.Positions.Zip(limits, (position, text) => new SearchLine(position, text)).ToList();

        using var run = new EngineRun(subject, cancellation);
        var outcome = run.Play(firstMoves).RequireComplete();
        var onePly = (GameDepth.MoveTime(limit) * firstMoves.Count)
            ?? TimeSpan.FromSeconds(outcome.Answers.Sum(answer => answer.Info.Nodes ?? 0) / NominalSpeed);
        var plies = (int)Math.Clamp(Length / (onePly + TimeSpan.FromTicks(1)), FewestPlies, MostPlies);
        return new Rehearsal(
            firstMoves.ConvertAll(line => line with { Plies = plies, StartsGame = true }),
            SearchAllowance + (TimesAsLong * outcome.Time / firstMoves.Count))
        {
            NeedsClock = needsClock,
        };
    }

    /// <summary>
    /// The same under the games' own limit. It cannot be compared, but no values make it much longer, and it runs the
    /// engine's time management.
    /// </summary>
    public Rehearsal Under(SearchLimit limit)
    {
        if (!limit.IsTimed)
        {
            return this;
        }

        var text = TimedText(limit);
        return this with { Lines = [.. Lines.Select(line => line with { Limit = text })] };
    }

    /// <summary>Of another build of the subject. It ends at the first answer that is not the expected one.</summary>
    public Outcome Play(Subject subject, Launch build, Outcome? expected, CancellationToken cancellation)
    {
        using var run = new EngineRun(subject with { Launch = build }, cancellation);
        return run.Play(subject.With([]), Lines, new Patience(LongestSearch, subject.Rules.Timeout), expected);
    }

    private static string UntimedText(SearchLimit limit) =>
        $"{(limit.Nodes is null ? "" : $"nodes {limit.Nodes}")} {(limit.Depth is null ? "" : $"depth {limit.Depth}")}"
            .Trim();

    private static string TimedText(SearchLimit limit) =>
        limit.Clock is { } clock ? ClockText(clock) : $"movetime {Milliseconds(limit.MoveTime!.Value)}";

    private static string ClockText(TimeControl clock)
    {
        var time = Milliseconds(clock.Time + clock.Increment);
        var increment = Milliseconds(clock.Increment);
        var movesToGo = clock.Moves > 0 ? $" movestogo {clock.Moves}" : "";
        return $"wtime {time} btime {time} winc {increment} binc {increment}{movesToGo}";
    }

    private static long Milliseconds(TimeSpan time) => (long)time.TotalMilliseconds;
}
