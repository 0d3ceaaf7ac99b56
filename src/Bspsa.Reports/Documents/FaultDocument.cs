using Bspsa.Matches;
using Bspsa.Protocol;

namespace Bspsa.Reports.Documents;

internal sealed record FaultDocument(
    long Crashes, long Hangs, long IllegalMoves, long BadAnswers, long TimeLosses, long FailedBuilds)
{
    public static FaultDocument Of(FaultCounts faults) => new(
        faults.Crashes, faults.Hangs, faults.IllegalMoves, faults.BadAnswers, faults.TimeLosses, faults.FailedBuilds);

    /// <summary>Each count, with the name that the user sees.</summary>
    public (string Name, long Count)[] ByKind() =>
    [
        ("crashes", Crashes),
        ("hangs", Hangs),
        ("illegal moves", IllegalMoves),
        ("bad answers", BadAnswers),
        ("time losses", TimeLosses),
        ("failed builds", FailedBuilds),
    ];
}

/// <summary>What it takes to reproduce a fault. A forfeit decided a game; any other pair was played again.</summary>
internal sealed record FaultReportDocument(FaultKind Kind, long Pair, bool Forfeit, string Report)
{
    public static FaultReportDocument Of(FaultReport report) =>
        new((FaultKind)report.Kind, report.Ticket, report.IsForfeit, report.Printable);
}
