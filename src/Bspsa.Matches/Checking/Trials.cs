namespace Bspsa.Matches.Checking;

/// <summary>The questions that a check asks of the engine, each about one or more changed values.</summary>
internal sealed class Trials(Subject subject, Baseline baseline, CheckEffort effort, CancellationToken cancellation)
{
    /// <summary>Several steps ask about the same values, and a process can take long to start.</summary>
    private readonly Dictionary<string, Outcome> _completed = [];

    /// <summary>The searches on a new process.</summary>
    public Outcome Fresh(IReadOnlyList<Change> changes, Level level, bool endsAtADifference = false)
    {
        if (_completed.TryGetValue(Key(changes, level), out var known))
        {
            return known;
        }

        var outcome = Anew(changes, level, endsAtADifference ? level.Expected : null);
        if (outcome.IsComplete && !endsAtADifference)
        {
            _completed[Key(changes, level)] = outcome;
        }

        return outcome;
    }

    /// <summary>The same, where a search is stopped only after longer than any busy machine would explain.</summary>
    public Outcome Patiently(Change change, Level level)
    {
        var search = Baseline.Shorter(subject.Rules.Timeout, level.Patience.ForSearch + effort.BeforeAHang);
        return Anew([change], level with { Patience = level.Patience with { ForSearch = search } }, level.Expected);
    }

    /// <summary>How a new process fails with these. One value alone is given longer before it is blamed.</summary>
    public Fault? Failure(IReadOnlyList<Change> changes, Level level)
    {
        var longer = Baseline.Shorter(subject.Rules.Timeout, effort.BeforeAHang);
        var patience = changes.Count == 1 && longer > level.Patience.ForAnswer
            ? level.Patience with { ForAnswer = longer }
            : level.Patience;
        var values = subject.With(changes);
        var limit = subject.Rules.Limit;
        var mayHaveAClock = limit is { Clock: not null } or { Nodes: null, Depth: null, MoveTime: null };
        using var run = new EngineRun(subject, cancellation);
        var hasCompleted = _completed.ContainsKey(Key(changes, level));
        if (!hasCompleted && run.Search(values, level.Depth, patience).Fault is { } fault)
        {
            return fault;
        }

        return mayHaveAClock ? run.SearchOnClock(values, patience).Fault : null;
    }

    /// <summary>
    /// Whether a process that has searched with the start values takes these otherwise than a new one does. Null if
    /// a new one gives nothing to compare with.
    /// </summary>
    public bool? IsStale(IReadOnlyList<Change> changes, Level level)
    {
        var beside = Task.Factory.StartNew(
            () => Running(changes, level), CancellationToken.None, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        var fresh = Fresh(changes, level);
        var running = beside.GetAwaiter().GetResult();
        if (!fresh.IsComplete)
        {
            return null;
        }

        // Where earlier games leave a trace in any case, all that can be told is a value that has no effect at all.
        var isSuspect = baseline.Forgets
            ? running != fresh
            : fresh != level.Expected && running == Running([], level);

        // Some values make an engine play at random, as a low skill level does.
        return isSuspect && !running.WasStopped && Anew(changes, level) == fresh && Running(changes, level) == running;
    }

    private static string Key(IEnumerable<Change> changes, Level level) => $"{level.Depth} {string.Join(' ', changes)}";

    private Outcome Anew(IReadOnlyList<Change> changes, Level level, Outcome? expected = null)
    {
        using var run = new EngineRun(subject, cancellation);
        return run.Search(subject.With(changes), level.Depth, level.Patience, expected);
    }

    private Outcome Running(IReadOnlyList<Change> changes, Level level)
    {
        using var run = new EngineRun(subject, cancellation);
        run.Search(subject.With([]), level.Depth, level.Patience);
        return run.Search(subject.With(changes), level.Depth, level.Patience);
    }
}
