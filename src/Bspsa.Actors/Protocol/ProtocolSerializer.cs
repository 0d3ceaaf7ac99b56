using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;

namespace Bspsa.Actors.Protocol;

/// <summary><see cref="MessageCodec"/>, as Akka calls it.</summary>
internal sealed class ProtocolSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Stored beside every event.</summary>
    public const int Id = 7351;

    public override int Identifier => Id;

    public override string Manifest(object o) => MessageCodec.ManifestOf(o.GetType());

    public override byte[] ToBinary(object obj) => MessageCodec.Encode((IMessage)obj);

    public override object FromBinary(byte[] bytes, string manifest) => MessageCodec.Decode(manifest, bytes);
}
