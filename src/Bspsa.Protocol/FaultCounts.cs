using Bspsa.Matches;

namespace Bspsa.Protocol;

internal sealed partial class FaultCounts
{
    private const int MostForOnePair = 100;

    /// <summary>Whether one pair can have had these.</summary>
    public bool IsPlausible => new[] { Crashes, Hangs, IllegalMoves, BadAnswers, TimeLosses, FailedBuilds }
        .All(count => count is >= 0 and <= MostForOnePair);

    public static FaultCounts Of(IReadOnlyCollection<Fault> faults) => new()
    {
        Crashes = faults.Count(fault => fault.Kind == FaultKind.Crash),
        Hangs = faults.Count(fault => fault.Kind == FaultKind.Hang),
        IllegalMoves = faults.Count(fault => fault.Kind == FaultKind.IllegalMove),
        BadAnswers = faults.Count(fault => fault.Kind == FaultKind.BadAnswer),
        TimeLosses = faults.Count(fault => fault.Kind == FaultKind.TimeLoss),
        FailedBuilds = faults.Count(fault => fault.Kind == FaultKind.FailedBuild),
    };

    public FaultCounts Plus(FaultCounts? more) => more is null ? this : new()
    {
        Crashes = Crashes + more.Crashes,
        Hangs = Hangs + more.Hangs,
        IllegalMoves = IllegalMoves + more.IllegalMoves,
        BadAnswers = BadAnswers + more.BadAnswers,
        TimeLosses = TimeLosses + more.TimeLosses,
        FailedBuilds = FailedBuilds + more.FailedBuilds,
    };
}
