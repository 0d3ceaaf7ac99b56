using System.Buffers.Binary;
using System.Collections.Frozen;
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

    private static readonly (string Manifest, IMessage Prototype)[] Messages =
    [
        ("tune-created", new TuneCreated()),
        ("tune-amended", new TuneAmended()),
        ("writer-claimed", new WriterClaimed()),
        ("event-lost", new EventLost()),
        ("pair-played", new PairPlayed()),
        ("faults-noted", new FaultsNoted()),
        ("phase-changed", new PhaseChanged()),
        ("time-spent", new TimeSpent()),
        ("tune-concluded", new TuneConcluded()),
        ("method-changed", new MethodChanged()),
        ("tune-request", new TuneRequest()),
        ("tune-snapshot", new TuneSnapshot()),
    ];

    private static readonly FrozenDictionary<Type, string> Manifests =
        Messages.ToFrozenDictionary(message => message.Prototype.GetType(), message => message.Manifest);

    private static readonly FrozenDictionary<string, MessageParser> Parsers =
        Messages.ToFrozenDictionary(message => message.Manifest, message => message.Prototype.Descriptor.Parser);

    public static IEnumerable<Type> Types => Manifests.Keys;

    public static string ManifestOf(Type type) => Manifests[type];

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
            return Parsers.TryGetValue(manifest, out var parser)
                ? parser.ParseFrom(bytes[..^TrailerLength])
                : throw new InvalidDataException("it is of an unknown kind");
        }
        catch (InvalidProtocolBufferException malformed)
        {
            throw new InvalidDataException("it is malformed", malformed);
        }
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}
