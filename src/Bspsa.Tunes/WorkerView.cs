using Bspsa.Protocol;

namespace Bspsa.Tunes;

/// <summary>A worker's part in one tune, as it last reported it.</summary>
internal sealed record WorkerView(
    string Worker, string Invite, string TuneName, TuneReport Report, double? PairsPerSecond);
