using System.Buffers.Binary;
using System.Numerics;
using Google.Protobuf;

namespace Bspsa.Protocol;

/// <summary>
/// Everything that is stored, under a manifest that never changes. A message ends in a CRC-32C of the rest, as
/// field 2047, since neither database notices a flipped bit.
/// </summary>
internal static class MessageCodec
{
    /// <summary>Stored beside every event.</summary>
    public const int SerializerId = 7351;

    private const int TrailerLength = 6;
    private const ushort ChecksumTag = 0x7FFD;

    // Spelled out, since the descriptors that could give these are slow to build.
    private static readonly Kind[] Kinds =
    [
        new("tune-created", typeof(TuneCreated), TuneCreated.Parser),
        new("tune-amended", typeof(TuneAmended), TuneAmended.Parser),
        new("writer-claimed", typeof(WriterClaimed), WriterClaimed.Parser),
        new("event-lost", typeof(EventLost), EventLost.Parser),
        new("pair-played", typeof(PairPlayed), PairPlayed.Parser),
        new("faults-noted", typeof(FaultsNoted), FaultsNoted.Parser),
        new("phase-changed", typeof(PhaseChanged), PhaseChanged.Parser),
        new("time-spent", typeof(TimeSpent), TimeSpent.Parser),
        new("tune-concluded", typeof(TuneConcluded), TuneConcluded.Parser),
        new("method-changed", typeof(MethodChanged), MethodChanged.Parser),
        new("tune-request", typeof(RequestRecord), RequestRecord.Parser),
        new("tune-snapshot", typeof(TuneSnapshot), TuneSnapshot.Parser),
    ];

    public static IEnumerable<Type> Types => Kinds.Select(kind => kind.Type);

    public static string ManifestOf(Type type) => Kinds.First(kind => kind.Type == type).Manifest;

    public static byte[] Encode(IMessage message)
    {
        var length = message.CalculateSize();
        var bytes = new byte[length + TrailerLength];
        message.WriteTo(bytes.AsSpan(0, length));
        BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(length), ChecksumTag);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4), Checksum(bytes.AsSpan(..^4)));
        return bytes;
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or the manifest is not ours.</exception>
    public static IMessage Decode(string manifest, ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < TrailerLength
            || BinaryPrimitives.ReadUInt32LittleEndian(bytes[^4..]) != Checksum(bytes[..^4]))
        {
            throw new InvalidDataException("its checksum is wrong");
        }

        try
        {
            return Array.Find(Kinds, kind => kind.Manifest == manifest)?.Parser.ParseFrom(bytes[..^TrailerLength])
                ?? throw new InvalidDataException("it is of an unknown kind");
        }
        catch (InvalidProtocolBufferException malformed)
        {
            throw new InvalidDataException("it is malformed", malformed);
        }
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        while (bytes.Length >= sizeof(ulong))
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
            bytes = bytes[sizeof(ulong)..];
        }

        foreach (var last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }

    private sealed record Kind(string Manifest, Type Type, MessageParser Parser);
}
