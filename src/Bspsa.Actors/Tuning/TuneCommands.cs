using Bspsa.Actors.Protocol;

namespace Bspsa.Actors.Tuning;

// These stay inside one process. Each is answered with a TuneStatus once it, and all before it, is journalled.

internal sealed record GetStatus;

internal sealed record Amend(TuneSpec Spec);

internal sealed record ChangePhase(Phase Phase, string Reason = "");
