using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;
using Bspsa.Protocol;
using Google.Protobuf;

namespace Bspsa.Tunes;

/// <summary>Makes what a tune's pairs are applied to, or nothing.</summary>
internal delegate IExperiment? ExperimentMaker(TuneSpec spec, InheritanceRecord? inheritance);

/// <summary>A tune as its events have made it. Applying one reads no clock and draws no random number.</summary>
internal sealed class TuneState
{
    public static readonly ExperimentMaker Whole = (spec, inheritance) => spec.CreateExperiment(inheritance);

    /// <summary>An outline runs no optimiser, so it has findings only once they are stored.</summary>
    public static readonly ExperimentMaker Outline =
        (spec, _) => spec.Comparison is null ? null : spec.CreateExperiment();

    private readonly TicketSet _done;
    private readonly WorkerLedger _workers;
    private TunePath _path;
    private MethodHistory _method;
    private Pentanomial _pentanomial;
    private long _splitPairs;
    private double _secondsSpent;
    private TuneConcluded? _outcome;
    private PhaseChanged _phase = new();

    public TuneState(TuneCreated created, ExperimentMaker? make = null)
    {
        (Id, Spec, _method) = (created.Id, created.Spec, MethodHistory.Of(created.Spec, created.Format));
        Experiment = (make ?? Whole)(Spec, created.Inheritance);
        _workers = new WorkerLedger(new WorkerHistory());
        _done = new TicketSet(0, []);
        _path = new TunePath([]);
        Ledger = new FaultLedger(new FaultHistory());
        FollowPath();
    }

    /// <exception cref="InvalidDataException">The snapshot has another layout than this version's.</exception>
    public TuneState(TuneSnapshot snapshot, ExperimentMaker? make = null)
    {
        (Id, Spec, _phase) = (snapshot.Id, snapshot.Spec, snapshot.Phase);
        (Faults, PgnBytes, _splitPairs) = (snapshot.Faults, snapshot.PgnBytes, snapshot.SplitPairs);
        (_outcome, _secondsSpent) = (snapshot.Outcome, snapshot.SecondsSpent);
        _method = MethodHistory.Of(Spec, snapshot.Format, snapshot.OldPairs);
        Experiment = (make ?? Whole)(Spec, inheritance: null);
        Experiment?.Restore([.. snapshot.Experiment]);
        _workers = new WorkerLedger(snapshot.WorkerHistory?.Clone() ?? new WorkerHistory());
        _done = new TicketSet(snapshot.DoneThrough, snapshot.DoneLater);
        _path = new TunePath(snapshot.Path is [] ? _outcome?.Path ?? [] : snapshot.Path);
        Ledger = new FaultLedger(snapshot.FaultHistory?.Clone() ?? new FaultHistory());
        var counts = snapshot.Pentanomial;
        _pentanomial = new Pentanomial(counts[0], counts[1], counts[2], counts[3], counts[4]);
    }

    public string Id { get; }

    public TuneSpec Spec { get; private set; }

    /// <summary>Null in an outline, unless it is a test, which decides by itself when it is finished.</summary>
    public IExperiment? Experiment { get; }

    public FaultCounts Faults { get; private set; } = new();

    public FaultLedger Ledger { get; }

    /// <summary>The length of all the PGN text in the journal.</summary>
    public long PgnBytes { get; private set; }

    public long PairsDone => _done.Count;

    public long DoneThrough => _done.Through;

    public Phase Phase => _phase.Phase;

    public bool IsFinished =>
        PairsDone >= Spec.Pairs || Experiment is Comparison { Decision: not SprtDecision.Continue };

    /// <summary>The highest ticket that is done.</summary>
    public long LastDone => _done.Later.Append(_done.Through).Max();

    /// <summary>The stored result, while the tune stays finished.</summary>
    public TuneConcluded? Outcome => IsFinished && _outcome?.Pairs == PairsDone ? _outcome : null;

    /// <summary>It was finished under the method of version 0.1, and its result was not stored.</summary>
    public bool AwaitsFirstMethod => IsFinished && Outcome is null && _method.IsOld && Spec.Optimiser?.Edition != 2;

    public bool HasWholePath => _path.Reaches(PairsDone);

    public bool WantsGames => Phase == Phase.Active && !IsFinished;

    /// <summary>Folds one more event into a tune that may not exist yet.</summary>
    public static TuneState After(TuneState? state, IMessage happened) => After(state, happened, Whole);

    public static TuneState After(TuneState? state, IMessage happened, ExperimentMaker make)
    {
        if (state is null)
        {
            return new TuneState(
                happened as TuneCreated ?? throw new InvalidDataException("it comes before the tune began"), make);
        }

        state.Apply(happened);
        return state;
    }

    /// <summary>
    /// Whether the pairs played under one spec would mean the same under the other, and all fit in it.
    /// </summary>
    public static bool CanBecome(TuneSpec was, TuneSpec now) => now.Pairs >= was.Pairs
        && (now.Name, now.Seed, now.ExperimentCase) == (was.Name, was.Seed, was.ExperimentCase)
        && now.Parameters.Equals(was.Parameters)
        && Equals(now.Optimiser, was.Optimiser)
        && Equals(now.Comparison, was.Comparison);

    /// <summary>An event that the journal lacks and that its writer must add, or null.</summary>
    public IMessage? Owed() => !IsFinished ? _method.IsOld ? new MethodChanged { Pairs = PairsDone } : null
        : Outcome is null && !AwaitsFirstMethod ? Conclude()
        : null;

    /// <summary>All that the experiment shows now. Null for a match, whose pairs are its result.</summary>
    public TuneConcluded? Conclude() => Report() is { } findings ? TuneConcluded.Of(PairsDone, findings, _path.Points)
        : Experiment is Calibration calibration ? TuneConcluded.Of(PairsDone, calibration.Report())
        : null;

    public bool Needs(long ticket) => ticket <= Spec.Pairs && !_done.Contains(ticket);

    /// <summary>Why a result cannot be one of this tune's, or null if it can.</summary>
    public string? Objection(PairPlayed pair)
    {
        if (pair.Ticket < 1 || pair.Ticket > Spec.Pairs)
        {
            return "its ticket was never issued";
        }

        if (pair.W is not (>= -2 and <= 2) || (Spec.Games is not null && !double.IsInteger(pair.W)))
        {
            return "its score is impossible";
        }

        if (pair.Faults is { IsPlausible: false } || !FaultReport.ArePlausible(pair.Reports))
        {
            return "its fault counts are impossible";
        }

        return Admits(pair.Plus) && Admits(pair.Minus) ? null : "its values do not fit the parameters";
    }

    public TuneStatus Status() => new(Id, Spec, Phase, _phase.Reason, IsFinished, _pentanomial, Faults)
    {
        Findings = Outcome is null ? Report() : Outcome.ToFindings(),
        OldPairs = _method.IsOld && !IsFinished ? PairsDone : _method.OldPairs,
        SecondsSpent = _secondsSpent,
        Match = (Experiment as Comparison)?.Result,
        Calibration = Outcome is null ? (Experiment as Calibration)?.Report() : Outcome.ToCalibration(),
        Path = [.. _path.Points],
        SplitPairs = _splitPairs,
        PgnBytes = PgnBytes,
        FaultReports = Ledger.Firsts,
        FaultClusters = Ledger.Clusters(),
        Contributors = _workers.Contributors(),
    };

    public TuneSnapshot ToSnapshot() => new()
    {
        Id = Id,
        Spec = Spec,
        Phase = _phase,
        DoneThrough = _done.Through,
        DoneLater = { _done.Later },
        Pentanomial = { _pentanomial.ToArray() },
        Faults = Faults,
        PgnBytes = PgnBytes,
        Experiment = { Experiment!.Save() },
        Path = { Outcome is { IsWhole: true } ? [] : _path.Points },
        SplitPairs = _splitPairs,
        Outcome = _outcome?.Pairs >= PairsDone ? _outcome : null,
        Format = _method.IsOld ? 0 : TuneCreated.PresentFormat,
        OldPairs = _method.OldPairs,
        SecondsSpent = _secondsSpent,
        FaultHistory = Ledger.Save(),
        WorkerHistory = _workers.Save(),
    };

    private Findings? Report()
    {
        var findings = (Experiment as IOptimiser)?.Report();
        return Spec.Check?.Idle is [_, ..] idle ? findings?.Sparing(Spec.ToParameters(), idle.ToHashSet()) : findings;
    }

    private void Apply(IMessage happened)
    {
        switch (happened)
        {
            case PairPlayed pair when _done.Add(pair.Ticket):
                Observe(pair);
                break;
            case TuneAmended amended:
                Adopt(amended.Spec.Following(Spec));
                break;
            case TimeSpent spent:
                _secondsSpent = spent.Seconds;
                Adopt(Spec.Hours > 0 ? new TuneSpec(Spec) { Pairs = Math.Max(spent.Pairs, LastDone) } : Spec);
                break;
            case TuneConcluded outcome:
                (_outcome, _path) = (outcome, outcome.Path is [] ? _path : new TunePath(outcome.Path));
                break;
            case MethodChanged changed:
                _method = new MethodHistory(IsOld: false, changed.Pairs);
                break;
            case FaultsNoted noted:
                Faults = Faults.Plus(noted.Faults);
                Ledger.Keep(noted.Reports);
                break;
            case PhaseChanged changed:
                _phase = changed;
                break;
            case WriterClaimed or EventLost:
                break;
            default:
                throw new InvalidDataException("it repeats an earlier one");
        }
    }

    private void Adopt(TuneSpec spec)
    {
        if (spec.Pairs != Spec.Pairs)
        {
            Experiment?.Extend(spec.Pairs);
        }

        Spec = spec;
    }

    private void Observe(PairPlayed pair)
    {
        var (plus, minus) = (pair.Plus.ToArray(), pair.Minus.ToArray());
        Experiment?.Observe(pair.Ticket, plus, minus, pair.W);
        _pentanomial = _pentanomial.Add(pair.W);
        _splitPairs += pair is { IsSplit: true, W: 0 } ? 1 : 0;
        Faults = Faults.Plus(pair.Faults);
        PgnBytes += pair.Pgn.Length;
        _workers.Tally(pair);
        Ledger.Keep(pair.Reports);

        // A judge's faults have no side, and neither have those of a tune from before there were checks.
        if (Spec is { Check: not null, Comparison: null })
        {
            Ledger.Tally(plus, minus, pair.Reports);
        }

        FollowPath();
    }

    private void FollowPath()
    {
        if (Experiment is IOptimiser)
        {
            _path.Follow(PairsDone, () => TunePath.PointOf(PairsDone, Report()!));
        }
        else if (Spec.Comparison?.Sprt is not null && Experiment is Comparison test)
        {
            _path.Follow(PairsDone, () => new PathPoint { Pairs = PairsDone, Llr = (float)(test.Result.Llr ?? 0) });
        }
    }

    private bool Admits(Values? packed)
    {
        if (packed?.ToArray() is not { } values || values.Length != Spec.Parameters.Count)
        {
            return false;
        }

        for (var i = 0; i < values.Length; i++)
        {
            if (!Spec.Parameters[i].Admits(values[i]))
            {
                return false;
            }
        }

        return true;
    }
}
