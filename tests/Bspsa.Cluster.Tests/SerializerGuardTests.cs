using System.Runtime.Serialization;
using Akka.Actor;
using Bspsa.Protocol;

namespace Bspsa.Cluster.Tests;

public sealed class SerializerGuardTests
{
    private const string OurSerializer = """
        akka.actor.serializers.ours = "Bspsa.Actors.ProtocolSerializer, Bspsa.Actors"
        akka.actor.serialization-bindings { "Bspsa.Protocol.PairRecorded, Bspsa.Protocol" = ours }
        """;

    private static int _canariesRead;

    [Fact]
    public async Task A_node_reads_none_of_the_foreign_messages_that_a_plain_system_does()
    {
        await using var node = await Hosts.Start(ClusterHost.WorkerRole);
        await using var control = new Peer(settings: OurSerializer);
        await using var sender = new Peer(settings: OurSerializer);

        var guarded = await SendForeignMessages(sender, (ExtendedActorSystem)node.System);
        Assert.All(guarded.All<object>(), message => Assert.IsType<PairRecorded>(message));
        Assert.Equal(0, _canariesRead);

        var open = await SendForeignMessages(sender, control.System);
        Assert.Equal(2, open.All<Canary>().Count);
        Assert.Equal(2, open.All<Google.Protobuf.WellKnownTypes.Duration>().Count);
        Assert.Equal(2, open.All<Akka.Actor.Status.Success>().Count);
        Assert.Equal(4, _canariesRead);

        // A node that took these would never see the message after them.
        var target = await Resolve(sender, (ExtendedActorSystem)node.System);
        target.Tell(PoisonPill.Instance);
        target.Tell(Kill.Instance);
        await Flush(target, guarded, ticket: 2);

        // Refusing a system message ends the connection, so this one is put to the serializers directly.
        var stop = new Akka.Dispatch.SysMsg.Terminate();
        var serializer = sender.System.Serialization.FindSerializerFor(stop);
        object ReadOn(ActorSystem system) => system.Serialization.Deserialize(
            serializer.ToBinary(stop),
            serializer.Identifier,
            Akka.Serialization.Serialization.ManifestFor(serializer, stop));
        Assert.IsType(stop.GetType(), ReadOn(control.System));
        Assert.Throws<SerializationException>(() => ReadOn(node.System));
    }

    [Fact]
    public async Task A_peer_cannot_deploy_an_actor_on_a_node()
    {
        await using var node = await Hosts.Start(ClusterHost.WorkerRole);
        await using var control = new Peer();
        await using var sender = new Peer();
        async Task<bool> IsDeployedOn(ActorSystem system)
        {
            var address = ((ExtendedActorSystem)system).Provider.DefaultAddress;
            var actor = sender.System.ActorOf(Props.Create<Guest>().WithDeploy(new Deploy(new RemoteScope(address))));
            return (await actor.Ask<ActorIdentity>(new Identify(null), Eventually.Deadline)).Subject is not null;
        }

        Assert.True(await IsDeployedOn(control.System));
        Assert.False(await IsDeployedOn(node.System));
    }

    private static async Task<Recorder> SendForeignMessages(Peer sender, ExtendedActorSystem receiver)
    {
        var inbox = new Recorder(receiver, "inbox");
        var target = await Resolve(sender, receiver);
        object[] messages =
        [
            new Canary(), new Google.Protobuf.WellKnownTypes.Duration(), new Akka.Actor.Status.Success(new Canary()),
        ];
        foreach (var message in messages)
        {
            // A selection wraps it in another message.
            target.Tell(message);
            sender.System.ActorSelection(target.Path).Tell(message);
        }

        await Flush(target, inbox, ticket: 1);
        return inbox;
    }

    private static Task<IActorRef> Resolve(Peer sender, ExtendedActorSystem receiver) =>
        sender.System.ActorSelection($"{receiver.Provider.DefaultAddress}/user/inbox").ResolveOne(Eventually.Deadline);

    /// <summary>Messages keep their order, so once this has come, those before it have been dealt with.</summary>
    private static Task<PairRecorded> Flush(IActorRef target, Recorder inbox, long ticket)
    {
        target.Tell(new PairRecorded { Ticket = ticket });
        return inbox.Until<PairRecorded>(message => message.Ticket == ticket);
    }

    /// <summary>Counts the times that it is deserialized.</summary>
    public sealed class Canary
    {
        public int Reading { get; private set; }

        [OnDeserialized]
        private void Count(StreamingContext _) => Reading = Interlocked.Increment(ref _canariesRead);
    }

    public sealed class Guest : ReceiveActor;
}
