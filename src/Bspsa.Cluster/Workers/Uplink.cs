using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Bspsa.Cluster.Coordinators;
using Bspsa.Protocol;

namespace Bspsa.Cluster.Workers;

/// <summary>
/// Carries a worker's messages to the coordinator and back, and says when the coordinator has fallen silent.
/// </summary>
internal sealed class Uplink : ReceiveActor, IWithTimers
{
    private const int SilentTicksOnceAnswered = 6;
    private const int SilentTicksAsMember = 15;

    /// <summary>Joining retries by itself, but our route may change, or we may be removed half-way in.</summary>
    private const int SilentTicksWhileJoining = 20;

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly TaskCompletionSource _lost;
    private int _silentTicks;
    private int _ticksAsMember;
    private bool _wasAnswered;

    public Uplink(IActorRef worker, Action answered, TaskCompletionSource lost)
    {
        _lost = lost;
        var gateway = Context.ActorOf(
            ClusterSingletonProxy.Props($"/user/{Gateway.Name}", ClusterSingletonProxySettings.Create(Context.System)));
        Receive<object>(message => message is WorkerReport or RequestTickets or RecordPair or RecordFaults, message =>
        {
            if (Sender.Equals(worker))
            {
                gateway.Tell(message, Self);
            }
        });
        Receive<object>(message => message is Assignments or Ticket or PairRecorded, message =>
        {
            if (!_wasAnswered)
            {
                answered();
            }

            (_wasAnswered, _silentTicks) = (true, 0);
            worker.Tell(message, ActorRefs.NoSender);
        });
        Receive<Tick>(_ => CountSilence());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(1));

    protected override void PostStop() => _lost.TrySetResult();

    private void CountSilence()
    {
        _silentTicks++;
        _ticksAsMember += _cluster.State.Members.Count > 0 ? 1 : 0;
        var isLost = _wasAnswered
            ? _silentTicks > SilentTicksOnceAnswered
            : _ticksAsMember > SilentTicksAsMember || _silentTicks > SilentTicksWhileJoining;
        if (isLost)
        {
            Context.Stop(Self);
        }
    }

    private sealed record Tick;
}
