using System.Numerics;
using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;
using Bspsa.Protocol;
using Google.Protobuf;
using Google.Protobuf.Collections;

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

    /// <summary>What stands for the format of a store from before the present adaptive method.</summary>
    private const int EarlierFormat = 0;

    private readonly TicketSet _done;
    private readonly WorkerLedger _workers;
    private TunePath _path;
    private Pentanomial _pentanomial;
    private long _splitPairs;
    private long _oldPairs;
    private double _secondsSpent;
    private TuneConcluded? _outcome;
    private PhaseChanged _phase = new();

    public TuneState(TuneCreated created, ExperimentMaker? make = null)
    {
        Id = created.Id;
        Spec = created.Spec;
        HasEarlierMethod = HadEarlierMethod(Spec, created.Format);
        Experiment = (make ?? Whole)(Spec, created.Inheritance);
        _workers = new WorkerLedger(new WorkerHistory());
        _done = new TicketSet(0, []);
        _path = new TunePath([]);
        Ledger = new FaultLedger(new FaultHistory());
        BegunDuels = new BegunDuels([], Spec);
        FollowPath();
    }

    /// <exception cref="InvalidDataException">The snapshot has another layout than this version's.</exception>
    public TuneState(TuneSnapshot snapshot, ExperimentMaker? make = null)
    {
        Id = snapshot.Id;
        Spec = snapshot.Spec;
        Faults = snapshot.Faults;
        PgnBytes = snapshot.PgnBytes;
        HasEarlierMethod = HadEarlierMethod(Spec, snapshot.Format);
        _oldPairs = snapshot.OldPairs;
        _phase = snapshot.Phase;
        _splitPairs = snapshot.SplitPairs;
        _secondsSpent = snapshot.SecondsSpent;
        _outcome = snapshot.Outcome;
        Experiment = (make ?? Whole)(Spec, inheritance: null);
        Experiment?.Restore([.. snapshot.Experiment]);
        _workers = new WorkerLedger(snapshot.WorkerHistory?.Clone() ?? new WorkerHistory());
        _done = new TicketSet(snapshot.DoneThrough, snapshot.DoneLater);
        _path = new TunePath(snapshot.Path is [] && _outcome is not null ? _outcome.Path : snapshot.Path);
        Ledger = new FaultLedger(snapshot.FaultHistory?.Clone() ?? new FaultHistory());
        BegunDuels = new BegunDuels(snapshot.BegunDuels, Spec);
        _pentanomial = Pentanomial.Of(snapshot.Pentanomial);
    }

    public string Id { get; }

    public TuneSpec Spec { get; private set; }

    /// <summary>Null in an outline, unless it is a test, which decides by itself when it is finished.</summary>
    public IExperiment? Experiment { get; }

    public FaultCounts Faults { get; private set; } = new();

    public FaultLedger Ledger { get; }

    public BegunDuels BegunDuels { get; }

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

    /// <summary>All its pairs were chosen by a method that has since been replaced.</summary>
    public bool HasEarlierMethod { get; private set; }

    public bool HasWholePath => _path.Reaches(PairsDone);

    public bool WantsGames => Phase == Phase.Active && !IsFinished;

    /// <summary>Folds one more event into a tune that may not exist yet.</summary>
    public static TuneState After(TuneState? state, IMessage happened) => After(state, happened, Whole);

    public static TuneState After(TuneState? state, IMessage happened, ExperimentMaker make)
    {
        if (state is null)
        {
            var created = happened as TuneCreated ?? throw new InvalidDataException("it comes before the tune began");
            return new TuneState(created, make);
        }

        state.Apply(happened);
        return state;
    }

    /// <summary>
    /// Whether the pairs played under one spec would mean the same under the other, and all fit in it.
    /// </summary>
    public static bool CanBecome(TuneSpec was, TuneSpec now) => now.Pairs >= was.Pairs
        && now.Name == was.Name
        && now.Seed == was.Seed
        && now.ExperimentCase == was.ExperimentCase
        && now.Parameters.Equals(was.Parameters)
        && Equals(now.Optimiser, was.Optimiser)
        && Equals(now.Comparison, was.Comparison);

    /// <summary>An event that the journal lacks and that its writer must add, or null.</summary>
    public IMessage? Owed()
    {
        if (HasEarlierMethod)
        {
            // What another method finished is not the present one's to conclude.
            return IsFinished ? null : new MethodChanged { Pairs = PairsDone };
        }

        return IsFinished && Outcome is null ? Conclude() : null;
    }

    /// <summary>All that the experiment shows now. Null for a match, whose pairs are its result.</summary>
    public TuneConcluded? Conclude() => Experiment switch
    {
        IOptimiser => TuneConcluded.Of(PairsDone, Report()!, _path.Points),
        Calibration calibration => TuneConcluded.Of(PairsDone, calibration.Report()),
        _ => null,
    };

    public bool Needs(long ticket) => ticket <= Spec.Pairs && !_done.Contains(ticket);

    /// <summary>Why a result cannot be one of this tune's, or null if it can.</summary>
    public string? Objection(PairPlayed pair)
    {
        if (pair.Ticket < 1 || pair.Ticket > Spec.Pairs)
        {
            return "its ticket was never issued";
        }

        var isFractionOfGame = Spec.Games is not null && !double.IsInteger(pair.W);
        if (!PairResult.IsPossible(pair.W) || isFractionOfGame)
        {
            return "its score is impossible";
        }

        if (pair.Faults is { IsPlausible: false } || !FaultReport.ArePlausible(pair.Reports))
        {
            return "its fault counts are impossible";
        }

        if (!PairKinds.IsKnown(pair))
        {
            return "its kind is unknown";
        }

        return Admits(pair.Plus) && Admits(pair.Minus) ? null : "its values do not fit the parameters";
    }

    public TuneStatus Status() => new(Id, Spec, Phase, _phase.Reason, IsFinished, _pentanomial, Faults)
    {
        Findings = Outcome is null ? Report() : Outcome.ToFindings(),
        OldPairs = HasEarlierMethod && !IsFinished ? PairsDone : _oldPairs,
        SecondsSpent = _secondsSpent,
        Match = (Experiment as Comparison)?.Result,
        Calibration = Outcome is null ? (Experiment as Calibration)?.Report() : Outcome.ToCalibration(),
        Path = [.. _path.Points],
        SplitPairs = _splitPairs,
        PgnBytes = PgnBytes,
        FaultReports = Ledger.Firsts,
        FaultClusters = Ledger.Clusters(),
        Forfeits = Ledger.Forfeits,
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
        Format = HasEarlierMethod ? EarlierFormat : TuneCreated.PresentFormat,
        OldPairs = _oldPairs,
        SecondsSpent = _secondsSpent,
        FaultHistory = Ledger.Save(),
        WorkerHistory = _workers.Save(),
        BegunDuels = { BegunDuels.FirstPairs },
    };

    private static bool HadEarlierMethod(TuneSpec spec, int format) =>
        format == EarlierFormat && spec.MethodName is "adaptive" or "calibration";

    private Findings? Report()
    {
        var findings = (Experiment as IOptimiser)?.Report();
        return Spec.Check?.Idle is [_, ..] idle ? findings?.Sparing(Spec.ToParameters(), idle.ToHashSet()) : findings;
    }

    private void Apply(IMessage happened)
    {
        switch (happened)
        {
            case PairPlayed pair when !_done.Contains(pair.Ticket):
                Observe(pair);
                break;
            case TuneAmended amended:
                Adopt(amended.Spec.Following(Spec));
                break;
            case TimeSpent spent:
                Spend(spent);
                break;
            case TuneConcluded outcome:
                Keep(outcome);
                break;
            case MethodChanged changed:
                HasEarlierMethod = false;
                _oldPairs = changed.Pairs;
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

    private void Spend(TimeSpent spent)
    {
        _secondsSpent = spent.Seconds;
        if (Spec.Hours > 0)
        {
            Adopt(new TuneSpec(Spec) { Pairs = Math.Max(spent.Pairs, LastDone) });
        }
    }

    private void Keep(TuneConcluded outcome)
    {
        _outcome = outcome;
        if (outcome.Path.Count > 0)
        {
            _path = new TunePath(outcome.Path);
        }
    }

    private void Observe(PairPlayed pair)
    {
        var plus = pair.Plus.ToArray();
        var minus = pair.Minus.ToArray();
        var isFirstOfDuel = BegunDuels.FirstPairOf(Spec.DuelOf(pair.Ticket)) is null;
        _done.Add(pair.Ticket);
        BegunDuels.Note(pair, _done.Through);
        Experiment?.Observe(pair.Ticket, PairKinds.Of(pair, Spec), plus, minus, pair.W);
        _pentanomial = _pentanomial.Add(pair.W);
        if (pair is { IsSplit: true, W: 0 })
        {
            _splitPairs++;
        }

        Faults = Faults.Plus(pair.Faults);
        PgnBytes += pair.Pgn.Length;
        _workers.Tally(pair);
        Ledger.Keep(pair.Reports);
        if (pair.Reports.Count > 0)
        {
            Ledger.CountForfeits(pair.Reports);
        }

        // A judge's faults have no side, and neither have those of a tune from before there were checks.
        // The pairs of a held duel share their values, so together they are only one trial of them.
        if (Spec is { Check: not null, Comparison: null } && isFirstOfDuel)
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

    /// <summary>It reads the values as they are packed, so that a pair is unpacked only when it is applied.</summary>
    private bool Admits(Values? side)
    {
        if (side is null)
        {
            return false;
        }

        return side.Real.Count > 0 ? Admits(side.Real) : Admits(side.Whole);
    }

    private bool Admits<T>(RepeatedField<T> values)
        where T : INumber<T>
    {
        if (values.Count != Spec.Parameters.Count)
        {
            return false;
        }

        for (var i = 0; i < values.Count; i++)
        {
            if (!Spec.Parameters[i].Admits(double.CreateChecked(values[i])))
            {
                return false;
            }
        }

        return true;
    }
}
