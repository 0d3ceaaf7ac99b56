using Akka.Actor;

namespace Bspsa.Cluster.Coordinators;

/// <summary>One spell as the active coordinator. It begins with its queue, and ends with the reason.</summary>
internal sealed record Tenure(Coordinator Node, CoordinatorNote Note)
{
    public TaskCompletionSource<IActorRef> Begun { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource<string> Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
