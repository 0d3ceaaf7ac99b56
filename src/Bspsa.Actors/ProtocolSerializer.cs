using Akka.Actor;
using Akka.Serialization;
using Bspsa.Protocol;
using Google.Protobuf;

namespace Bspsa.Actors;

/// <summary><see cref="MessageCodec"/>, as Akka calls it.</summary>
internal sealed class ProtocolSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => MessageCodec.SerializerId;

    public override string Manifest(object o) => MessageCodec.ManifestOf(o.GetType());

    public override byte[] ToBinary(object obj) => MessageCodec.Encode((IMessage)obj);

    public override object FromBinary(byte[] bytes, string manifest) => MessageCodec.Decode(manifest, bytes);
}
