using Bspsa.Actors.Protocol;

namespace Bspsa.Actors.Cluster;

/// <summary>A worker's part in one tune, as it last reported it.</summary>
internal sealed record WorkerView(
    string Worker, bool IsOwn, string TuneName, TuneReport Report, double? PairsPerSecond);
