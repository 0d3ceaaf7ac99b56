using Bspsa.Protocol;

namespace Bspsa.Cluster.Hosting;

/// <summary>A worker's part in one tune, as it last reported it.</summary>
internal sealed record WorkerView(
    string Worker, string Invite, bool IsOwn, string TuneName, TuneReport Report, double? PairsPerSecond);
