using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Bspsa.Protocol;

namespace Bspsa.Cluster.Coordinators;

/// <summary>
/// The cluster singleton: the door from workers to the dispatcher. Only the holder of the store's coordinator lock has
/// the coordinator's role, and it founds the cluster, so a partition can never elect a second one.
/// </summary>
internal sealed class Gateway : ReceiveActor, IWithTimers
{
    public const string Name = "gateway";

    private const int SilentTicksAllowed = 10;

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly HashSet<Address> _heardFrom = [];
    private Dictionary<UniqueAddress, int> _silentTicks = [];

    public Gateway(IActorRef dispatcher)
    {
        Receive<WorkerReport>(report =>
        {
            _heardFrom.Add(Sender.Path.Address);
            dispatcher.Forward(report);
        });
        Receive<object>(message => message is RequestTickets or RecordPair or RecordFaults, dispatcher.Forward);
        Receive<Tick>(_ => RemoveSilentMembers());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(1));

    private void RemoveSilentMembers()
    {
        var members = _cluster.State.Members.Where(
            member => member.Address != _cluster.SelfAddress && member.Status != MemberStatus.Down);
        _silentTicks = members.ToDictionary(
            member => member.UniqueAddress,
            member =>
                _heardFrom.Contains(member.Address) ? 0 : _silentTicks.GetValueOrDefault(member.UniqueAddress) + 1);
        _heardFrom.Clear();
        foreach (var (member, _) in _silentTicks.Where(entry => entry.Value > SilentTicksAllowed))
        {
            // Akka removes a downed member only if it is also unreachable, and our failure detector accuses nobody.
            Context.System.EventStream.Publish(new QuarantinedEvent(member.Address, member.Uid));
            _cluster.Down(member.Address);
        }
    }

    private sealed record Tick;
}
