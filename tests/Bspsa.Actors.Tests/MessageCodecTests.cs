using System.Text;
using Bspsa.Protocol;
using Google.Protobuf;

namespace Bspsa.Actors.Tests;

public sealed class MessageCodecTests
{
    private static readonly Dictionary<Type, string> Pinned = new()
    {
        [typeof(TuneCreated)] = "tune-created",
        [typeof(TuneAmended)] = "tune-amended",
        [typeof(WriterClaimed)] = "writer-claimed",
        [typeof(PairPlayed)] = "pair-played",
        [typeof(FaultsNoted)] = "faults-noted",
        [typeof(PhaseChanged)] = "phase-changed",
        [typeof(TuneSnapshot)] = "tune-snapshot",
        [typeof(RequestRecord)] = "tune-request",
        [typeof(EventLost)] = "event-lost",
        [typeof(TimeSpent)] = "time-spent",
        [typeof(TuneConcluded)] = "tune-concluded",
        [typeof(MethodChanged)] = "method-changed",
    };

    [Fact]
    public void Every_manifest_is_pinned() => Assert.Equal(
        Pinned.Select(pin => $"{pin.Key.Name} {pin.Value}").Order(),
        MessageCodec.Types.Select(type => $"{type.Name} {MessageCodec.ManifestOf(type)}").Order());

    [Fact]
    public async Task Akka_sends_each_message_through_serializer_7351_and_refuses_other_types()
    {
        await using var host =
            await ActorHost.StartLocalAsync(null, Microsoft.Extensions.Logging.Abstractions.NullLoggerFactory.Instance);
        var serialization = host.System.Serialization;
        foreach (var (type, manifest) in Pinned)
        {
            var message = Activator.CreateInstance(type)!;
            Assert.Equal(7351, serialization.FindSerializerFor(message).Identifier);
            Assert.Equal(message, serialization.Deserialize(serialization.Serialize(message), 7351, manifest));
        }

        Assert.Throws<System.Runtime.Serialization.SerializationException>(
            () => serialization.FindSerializerFor(new StringBuilder()));
    }

    [Fact]
    public void The_bytes_of_a_pair_are_pinned_and_are_plain_protocol_buffers()
    {
        var pair = new PairPlayed
        {
            Ticket = 300,
            Plus = Values.Of([-1, 2]),
            Minus = Values.Of([0.5]),
            W = -2,
            Faults = new() { Crashes = 1, Hangs = 2, IllegalMoves = 3, BadAnswers = 4, TimeLosses = 5 },
            Pgn = ByteString.CopyFromUtf8("*"),
        };
        var bytes = MessageCodec.Encode(pair);

        Assert.Equal(
            "08AC0212040A0201041A0A1208000000000000E03F2100000000000000C02A0A0801100218032004280532012AFD7F94778F5D",
            Convert.ToHexString(bytes));
        Assert.Equal(pair, PairPlayed.Parser.WithDiscardUnknownFields(true).ParseFrom(bytes));
    }

    [Fact]
    public void Any_flipped_bit_and_any_cut_is_noticed()
    {
        var bytes = MessageCodec.Encode(Samples.Creation(10));
        Assert.Equal(Samples.Creation(10), MessageCodec.Decode("tune-created", bytes));
        for (var bit = 0; bit < 8 * bytes.Length; bit++)
        {
            var flipped = bytes.ToArray();
            flipped[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Throws<InvalidDataException>(() => MessageCodec.Decode("tune-created", flipped));
            Assert.Throws<InvalidDataException>(() => MessageCodec.Decode("tune-created", bytes.AsSpan(0, bit / 8)));
        }
    }

    [Fact]
    public void A_type_name_is_no_manifest() => Assert.Throws<InvalidDataException>(
        () => MessageCodec.Decode(typeof(WriterClaimed).FullName!, MessageCodec.Encode(new WriterClaimed())));
}
