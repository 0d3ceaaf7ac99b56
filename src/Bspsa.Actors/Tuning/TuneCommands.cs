using Bspsa.Protocol;

namespace Bspsa.Actors.Tuning;

// These stay inside one process. Each is answered with a TuneStatus once it, and all before it, is journalled.

internal sealed record GetStatus;

/// <summary>Ignored if it would lower the budget or change the experiment.</summary>
internal sealed record Amend(TuneSpec Spec);

internal sealed record ChangePhase(Phase Phase, string Reason = "");

/// <summary>Its tickets go to others. This one is not answered.</summary>
internal sealed record ForgetWorker(string Worker);

/// <summary>For a budget of time: so much is spent, and it is expected to hold so many pairs in all.</summary>
internal sealed record SpendTime(double Seconds, long Pairs);
