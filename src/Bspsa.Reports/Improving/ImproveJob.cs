using Bspsa.Core.Statistics;
using Bspsa.Planning.Improving;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Tunes;

namespace Bspsa.Reports.Improving;

/// <summary>
/// An improvement, as the journals of its tune and its tests have it. It has no state besides those, so whatever reads
/// them knows what is to be done next. A round is some tuning, and the tests of the values that it ends with.
/// </summary>
/// <param name="Tune">Its spec has the job's hours and clocks.</param>
/// <param name="Tests">Those of every round.</param>
internal sealed record ImproveJob(TuneStatus Tune, IReadOnlyList<JobTest> Tests)
{
    public string Name => Tune.Spec.Name;

    public ImproveSpec Spec => Tune.Spec.Improve;

    /// <summary>The present round's sequential test.</summary>
    public JobTest Test => Named(JobTest.NameOf(Tune, isLonger: false));

    /// <summary>The present round's test at the longer clock.</summary>
    public JobTest Longer => Named(JobTest.NameOf(Tune, isLonger: true));

    /// <summary>From 1. A round that tested nothing has run no risk of a wrong pass, and does not count.</summary>
    public int Round => Test.Status?.Spec.Candidate.Round
        ?? Tests.Count(test => test.Status is not null && !JobTest.IsLonger(test.Name)) + 1;

    public double SecondsSpent => Spec.PreparingSeconds + Tune.SecondsSpent + Tests.Sum(test => test.SecondsSpent);

    /// <summary>The tune at the values that are tested, which are its best guess if it has found nothing.</summary>
    public TunedValues Values => new(StatusDocument.Of(Tune.AtBestGuess()));

    public Delivery? Delivery => Longer.Status?.Spec.Candidate.Delivery;

    public Verdict Verdict => (Test.Match?.Verdict, Longer.Match?.Verdict) switch
    {
        _ when !Tune.IsFinished => Verdict.Pending,
        (null, _) => Values.HasMovedAny ? Verdict.Pending : Verdict.Inconclusive,
        (Verdict.Passed, null or Verdict.Pending) => Verdict.Pending,
        (Verdict.Passed, Verdict.Weaker) => Verdict.Weaker,
        ({ } verdict, _) => verdict,
    };

    /// <summary>Null once it has ended.</summary>
    public JobStep? Next
    {
        get
        {
            if (!Tune.IsFinished)
            {
                return new JobStep(StepKind.Play, Name, IsHalted: !Tune.IsPlaying);
            }

            // More hours are better spent on the values before they are tested. They are also the way on from values
            // that could not be committed.
            var isExtended = Spec.Hours > Spec.RoundHours || Spec.MostPairs > Tune.Spec.MostPairs;
            if (isExtended && Test is { Status: null, Request: null or { Phase.Phase: Phase.Failed } })
            {
                return new JobStep(StepKind.NewRound, Name);
            }

            return NextOfRound ?? (isExtended ? new JobStep(StepKind.NewRound, Name) : null);
        }
    }

    /// <summary>The tune's spec with its share of the hours that are left.</summary>
    public TuneSpec ForNewRound
    {
        get
        {
            var budget = new ImproveBudget(ImproveBudget.SecondsLeft(Spec.Hours, SecondsSpent), Spec.Slots);
            return new TuneSpec(Tune.Spec)
            {
                Hours = (Tune.SecondsSpent + budget.TuningSeconds) / TimeSpan.SecondsPerHour,
                MostPairs = Spec.MostPairs,
                Improve = new ImproveSpec(Spec) { RoundHours = Spec.Hours },
            };
        }
    }

    /// <summary>The tune's pace says more than the plan did, since it counts every worker.</summary>
    private double TestPairsPerSecond => Tune is { IsFinished: true, SecondsSpent: > 0 }
        ? Tune.PairsDone / Tune.SecondsSpent * Spec.TuningPairSeconds / Spec.TestPairSeconds
        : Spec.Slots / Spec.TestPairSeconds;

    private double SecondsLeftOfRound => ImproveBudget.SecondsLeft(Spec.RoundHours, SecondsSpent);

    private JobStep? NextOfRound => Verdict switch
    {
        Verdict.Pending when !Test.IsFinished => StepOf(Test, first: StepKind.Commit),
        Verdict.Pending => StepOf(Longer, first: StepKind.Confirm),
        Verdict.Passed when Delivery is not { Trouble: "" } =>
            new JobStep(StepKind.Deliver, Longer.Name, IsHalted: Delivery is not null),
        _ => null,
    };

    /// <summary>
    /// The job that a stored name belongs to, or null. <paramref name="published"/> has what is newer than the store.
    /// Blocks.
    /// </summary>
    public static ImproveJob? Read(StoredTune member, Func<string, TuneStatus?>? published = null)
    {
        var head = member.Beside(TuneSpec.HeadOf(member.Name));
        if (head.ReadCreation()?.Spec?.Improve is null)
        {
            return null;
        }

        TuneStatus? StatusOf(StoredTune one) => published?.Invoke(one.Name) ?? one.ReadStatus();
        var tests = head.ReadFamily().Where(JobTest.IsOne).Select(head.Beside)
            .Select(test => new JobTest(test.Name, StatusOf(test), test.ReadRequest()));
        return new ImproveJob(StatusOf(head)!, [.. tests]);
    }

    /// <summary>How many a sequential test would play in so many seconds.</summary>
    public double TestPairsIn(double seconds) => Math.Min(seconds * TestPairsPerSecond, Spec.MostPairs);

    /// <summary>For a step that begins a test.</summary>
    public Request RequestFor(JobStep step, Changes changes)
    {
        if (step.Kind == StepKind.Confirm)
        {
            var passed = Test.Status!;
            return new LongerTestRequest(step.Name, changes, passed.Spec, passed.PairsDone, SecondsLeftOfRound);
        }

        var values = Values;
        return new CandidateRequest(step.Name, changes, Tune.Spec, Round)
        {
            Options = values.ByName,
            Numbers = values.NumbersOf(Tune.Spec.Program.Source),
            Elos = values.Elos,
            SecondsLeft = SecondsLeftOfRound,
            PairsPerSecond = TestPairsPerSecond,
            OpeningsUsed = Tune.Spec.OpeningsUsed + Tune.PairsDone + Tests.Sum(test => test.Status?.PairsDone ?? 0),
        };
    }

    private static JobStep StepOf(JobTest test, StepKind first) =>
        new(test.Status is null ? first : StepKind.Play, test.Name, test.IsHalted);

    private JobTest Named(string name) => Tests.FirstOrDefault(test => test.Name == name) ?? new JobTest(name);
}
