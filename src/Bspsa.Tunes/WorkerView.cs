using Bspsa.Protocol;

namespace Bspsa.Tunes;

/// <summary>A worker's part in one tune, as it last reported it.</summary>
internal sealed record WorkerView(
    string Worker, string Invite, string TuneName, TuneReport Report, double? PairsPerSecond);

/// <summary>A worker that the coordinator has heard from, with its pairs and faults since it joined.</summary>
internal sealed record MachineView(
    string Name, string Invite, bool IsGone, DateTime LastSeen, long Pairs, FaultCounts Faults,
    IReadOnlyList<WorkerView> Tunes);
