using Akka.Actor;
using Akka.Hosting;
using Akka.Remote.Serialization;
using Akka.Serialization;

namespace Bspsa.Cluster.Security;

/// <summary>
/// Takes the place of one of Akka's serializers for incoming messages, and lets only the listed kinds through. Strict
/// serialization guards sending alone: without this, a peer could have us build any .NET type, or deploy an actor.
/// </summary>
internal sealed class SerializerGuard(ExtendedActorSystem system, int identifier, Func<byte[], string, object?> read)
    : SerializerWithStringManifest(system)
{
    private const int Misc = 16;
    private const int SystemMessages = 22;

    /// <summary>JSON, Protocol Buffers by type name, remote deployment and reliable delivery.</summary>
    private static readonly int[] Refused = [1, 2, 3, 36];

    /// <summary>Identify, its answer, a reference, and the heartbeats of a watch.</summary>
    private static readonly string[] MiscManifests = ["ID", "AID", "AR", "RWHB", "RWHR"];

    private static readonly Type[] WatchMessages =
    [
        typeof(Akka.Dispatch.SysMsg.Watch),
        typeof(Akka.Dispatch.SysMsg.Unwatch),
        typeof(Akka.Dispatch.SysMsg.DeathWatchNotification),
    ];

    public override int Identifier => identifier;

    public static void Install(AkkaConfigurationBuilder akka)
    {
        void Guard(int id, Func<ExtendedActorSystem, Func<byte[], string, object?>> reader) =>
            akka.WithCustomSerializer($"guard-{id}", [], system => new SerializerGuard(system, id, reader(system)));

        Array.ForEach(Refused, id => Guard(id, _ => (_, _) => null));
        Guard(Misc, system =>
        {
            var inner = new MiscMessageSerializer(system);
            return (bytes, manifest) => MiscManifests.Contains(manifest) ? inner.FromBinary(bytes, manifest) : null;
        });
        Guard(SystemMessages, system =>
        {
            var inner = new SystemMessageSerializer(system);
            return (bytes, manifest) =>
                Array.Find(WatchMessages, type => type.FullName == manifest.Split(',')[0]) is { } type
                ? inner.FromBinary(bytes, type)
                : null;
        });
    }

    public override object FromBinary(byte[] bytes, string manifest) => read(bytes, manifest ?? "")
        ?? throw new System.Runtime.Serialization.SerializationException(
            $"Messages of this kind (serializer {identifier}) are refused.");

    public override string Manifest(object o) => throw new NotSupportedException();

    public override byte[] ToBinary(object obj) => throw new NotSupportedException();
}
