using System.Diagnostics;
using Bspsa.Core;

namespace Bspsa.Matches.Checking;

/// <summary>
/// Finds from fixed searches which parameters act, which need a new process, and which fail at an end of their range.
/// Rare faults are looked for in many parameters at once, and a group that shows one is halved.
/// </summary>
internal sealed class EngineCheck
{
    /// <summary>One value can hide another's effect, so the last step tries about this many groups.</summary>
    private const int RestartGroups = 64;

    private static readonly TimeSpan BetweenReports = TimeSpan.FromSeconds(3);

    private readonly Subject _subject;
    private readonly CheckEffort _effort;
    private readonly CancellationToken _cancellation;
    private readonly Baseline _baseline;
    private readonly Trials _trials;
    private readonly ParameterReport[] _reports;

    /// <summary>For each parameter that acts, a value and a depth that showed it.</summary>
    private readonly Dictionary<int, (double Value, Level Level, bool WasRunning)> _shown = [];

    private readonly Stopwatch _step = new();
    private bool? _isStale;

    /// <summary>Of the last searches.</summary>
    private int _depth;

    private EngineCheck(Subject subject, CheckEffort effort, CancellationToken cancellation)
    {
        _subject = subject;
        _effort = effort;
        _cancellation = cancellation;
        _baseline = Baseline.Measure(subject, effort, cancellation);
        _depth = _baseline.Usual.Depth;
        _trials = new Trials(subject, _baseline, effort, cancellation);
        _reports = [.. subject.Options.Select(option => new ParameterReport(option))];
    }

    private bool HasTime => _step.Elapsed < _effort.EachStep;

    private IEnumerable<int> Places => Enumerable.Range(0, _reports.Length);

    /// <summary>Blocks until it is done, and tells <paramref name="onStep"/> what it is at.</summary>
    /// <exception cref="InputException">The engine fails at its start values.</exception>
    public static CheckReport Run(
        Subject subject, CheckEffort effort, Action<string> onStep, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var doing = "finding how deep to search";
        EngineCheck? check = null;
        string Progress() => $"{doing}: {clock.Elapsed.TotalSeconds:0} s, and {check?._shown.Count ?? 0} of "
            + $"{subject.Options.Count} parameters have changed a search";
        using var ticks = new Timer(_ => onStep(Progress()), null, BetweenReports, BetweenReports);
        onStep(doing);
        check = new EngineCheck(subject, effort, cancellation);
        return check.Run(step =>
        {
            doing = step;
            onStep(step);
        });
    }

    private CheckReport Run(Action<string> onStep)
    {
        void Step(string what, Action step)
        {
            onStep(what);
            _step.Restart();
            step();
        }

        _isStale = _baseline.IsDeterministic ? IsAnyStale() : false;
        if (_baseline is { IsDeterministic: true, Forgets: true } && _isStale != true)
        {
            Step("trying each parameter on a running engine", ScreenOnOneProcess);
        }

        Step("trying the ends of the ranges", FindFailures);
        if (_baseline.IsDeterministic)
        {
            _isStale ??= IsAnyStale();
            Step("trying new processes", () => FindEffects(onStep));
            Step("comparing a running engine with a new one", FindStale);
        }

        return new CheckReport(_baseline.IsDeterministic, _isStale == true, _depth, _reports);
    }

    /// <summary>Every parameter at once: halfway, since the ends can switch a search off, and at them.</summary>
    private bool? IsAnyStale()
    {
        bool? isStale = false;
        var ends = Ends(Places.Where(i => _reports[i].Failures.Count == 0)).ToList();
        foreach (var changes in ends.Select(end => Array.ConvertAll(end, Halfway)).Concat(ends))
        {
            switch (_trials.IsStale(changes, _baseline.Usual))
            {
                case true:
                    return true;
                case null:
                    isStale = null;
                    break;
            }
        }

        return isStale;
    }

    /// <summary>Most parameters show in the first shallow search, at no cost of starting a process.</summary>
    private void ScreenOnOneProcess()
    {
        using var run = new EngineRun(_subject, _cancellation) { SendsChangesOnly = true };
        foreach (var level in _baseline.Levels)
        {
            foreach (var i in Places.Where(i => !_shown.ContainsKey(i)).TakeWhile(_ => HasTime))
            {
                foreach (var change in Ends([i]).SelectMany(end => end))
                {
                    if (_shown.ContainsKey(i) && !_effort.IsThorough)
                    {
                        break;
                    }

                    var outcome = run.Search(_subject.With([change]), level.Depth, level.Patience, level.Expected);
                    // A search that was stopped may only have met a busy machine, and is tried again later.
                    if (!outcome.WasStopped)
                    {
                        Judge(change, level, outcome, wasRunning: true);
                    }
                }
            }
        }
    }

    private void FindFailures()
    {
        foreach (var end in Ends(Places))
        {
            Search(end, group => group is [var only]
                ? ConfirmFailure(only, _baseline.Usual)
                : _trials.Failure(group, _baseline.Usual) is not null);
        }
    }

    /// <summary>
    /// The quick depths go by time, so they only ever show that a parameter acts. One is said not to have been seen to
    /// act only once both its ends have been searched as deep as the games will search.
    /// </summary>
    private void FindEffects(Action<string> onStep)
    {
        var unseen = Unseen([.. Places], _baseline.Usual, () => HasTime);
        if (unseen is not [])
        {
            onStep("searching as deep as the games will");
            var deep = Baseline.AsTheGames(_subject, _cancellation);
            _depth = deep.Usual.Depth;
            unseen = deep.IsDeterministic ? Unseen(unseen, deep.Usual, goesOn: () => true) : [];
        }

        foreach (var (i, report) in _reports.Index())
        {
            // A value that crashes the engine has reached it.
            if (_shown.ContainsKey(i) || report.Failures.Count > 0)
            {
                report.Acts = true;
            }
            else if (unseen.Contains(i))
            {
                report.Acts = false;
            }
        }
    }

    /// <summary>
    /// Those of the parameters whose every end has been tried at that level, and has changed nothing.
    /// </summary>
    private List<int> Unseen(List<int> places, Level level, Func<bool> goesOn)
    {
        var cleared = new int[_reports.Length];
        bool Differs(Change[] group)
        {
            var outcome = _trials.Fresh(group, level, endsAtADifference: true);
            if (outcome.WasStopped && group is [var slow])
            {
                outcome = _trials.Patiently(slow, level);
            }

            if (outcome == level.Expected)
            {
                foreach (var change in group)
                {
                    cleared[change.Parameter]++;
                }
            }
            else if (group is [var only])
            {
                Judge(only, level, outcome, wasRunning: false);
            }

            return outcome != level.Expected;
        }

        foreach (var end in Ends(places))
        {
            Search([.. end.Where(change => !_shown.ContainsKey(change.Parameter))], Differs, goesOn);
        }

        return places.FindAll(
            i => !_shown.ContainsKey(i) && _reports[i].Failures.Count == 0 && cleared[i] == Ends([i]).Count());
    }

    private void FindStale()
    {
        var doubtful = _shown.Where(shown => _effort.IsThorough || (_isStale != true && !shown.Value.WasRunning))
            .ToList();
        var size = 1 + (doubtful.Count / (_effort.IsThorough ? RestartGroups : 1));
        foreach (var atLevel in doubtful.GroupBy(shown => shown.Value.WasRunning ? _baseline.Usual : shown.Value.Level))
        {
            foreach (var chunk in atLevel.Select(shown => new Change(shown.Key, shown.Value.Value)).Chunk(size))
            {
                Search(chunk, group =>
                {
                    var isStale = _trials.IsStale(group, atLevel.Key);
                    if (isStale == true)
                    {
                        _isStale = true;
                        if (group is [var only])
                        {
                            _reports[only.Parameter].NeedsRestart = true;
                        }
                    }

                    return isStale != false;
                });
            }
        }
    }

    private void Judge(Change change, Level level, Outcome outcome, bool wasRunning)
    {
        if (outcome.Fault is not null)
        {
            ConfirmFailure(change, level);
        }
        else if (outcome != level.Expected)
        {
            _shown.TryAdd(change.Parameter, (change.Value, level, wasRunning));
        }
    }

    private bool ConfirmFailure(Change change, Level level) => _trials.Failure([change], level) is { } fault
        && _reports[change.Parameter].Failures.TryAdd(change.Value, fault);

    /// <summary>Tests the group, and then each half of any group that shows something, while there is time.</summary>
    private void Search(Change[] group, Func<Change[], bool> shows) => Search(group, shows, () => HasTime);

    private static void Search(Change[] group, Func<Change[], bool> shows, Func<bool> goesOn)
    {
        if (group.Length > 0 && goesOn() && shows(group) && group.Length > 1)
        {
            Search(group[..(group.Length / 2)], shows, goesOn);
            Search(group[(group.Length / 2)..], shows, goesOn);
        }
    }

    /// <summary>
    /// The low ends and the high ends, less any that is the start or is known to fail. Choices have no order, so a
    /// combo's other choices follow.
    /// </summary>
    private IEnumerable<Change[]> Ends(IEnumerable<int> places) => places
        .SelectMany(i => _subject.Extremes(i).Select((value, rank) => (Change: new Change(i, value), Rank: rank)))
        .Where(end => end.Change.Value != _subject.StartOf(end.Change.Parameter)
            && !_reports[end.Change.Parameter].Failures.ContainsKey(end.Change.Value))
        .GroupBy(end => end.Rank, end => end.Change)
        .Select(end => end.ToArray());

    /// <summary>For an int, at least one step from the start.</summary>
    private Change Halfway(Change end)
    {
        var start = _subject.StartOf(end.Parameter);
        var step = Subject.Playable(_subject.Parameters[end.Parameter], (end.Value - start) / 2);
        return end with { Value = start + step };
    }
}
