using System.Buffers;
using System.Diagnostics;
using System.Net.WebSockets;
using System.Threading.Channels;
using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Dispatching;
using Bspsa.Protocol;
using Google.Protobuf;

namespace Bspsa.Cluster.Links;

/// <summary>
/// One end of the WebSocket between a worker and the coordinator. What <see cref="Outbox"/> is told goes across, in
/// order. It alone counts silence.
/// </summary>
internal sealed class Link
{
    /// <summary>Both ends must have the same. Version 0.1 of bspsa had none, and counts as 1.</summary>
    public const int Version = 3;

    public const string VersionHeader = "Bspsa-Protocol";
    public const string RefusalHeader = "Bspsa-Refusal";

    private readonly WebSocket _socket;
    private readonly Channel<LinkMessage> _outgoing = Channel.CreateUnbounded<LinkMessage>();
    private long _lastHeard = Stopwatch.GetTimestamp();
    private bool _hasSpoken;

    public Link(WebSocket socket, ActorSystem system)
    {
        _socket = socket;
        Outbox = system.ActorOf(
            Props.Create(() => new OutboxActor(_outgoing.Writer)), $"{Dispatcher.LinkPrefix}{Guid.NewGuid():N}");
    }

    public IActorRef Outbox { get; }

    /// <summary>Once the link has ended: how long the other end still has to come back.</summary>
    public TimeSpan SilenceLeft =>
        TimeSpan.FromTicks(Math.Max(0, (LinkTimes.Silence - Stopwatch.GetElapsedTime(_lastHeard)).Ticks));

    private static long LargestMessage { get; } = LinkTimes.Settings.GetByteSize("largest-message")!.Value;

    /// <summary>Which side must be upgraded.</summary>
    public static string Mismatch(int worker, int coordinator) =>
        $"the worker speaks protocol {worker} and the coordinator {coordinator}: upgrade bspsa on the "
        + (worker < coordinator ? "worker" : "coordinator");

    /// <summary>Returns when the link breaks, falls silent or is cancelled.</summary>
    public async Task RunAsync(Action<IMessage> receive, CancellationToken cancellation)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var heart = new Timer(_ => Beat(), null, LinkTimes.Heartbeat, 2 * LinkTimes.Heartbeat);
        Task[] directions = [SendAsync(ending.Token), ReceiveAsync(receive, ending.Token)];
        await Task.WhenAny(directions);
        await ending.CancelAsync();

        // However it ended, the cure is a new link.
        await Task.WhenAll(directions).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Outbox.Tell(PoisonPill.Instance);
    }

    private void Beat()
    {
        if (!Interlocked.Exchange(ref _hasSpoken, false) && _outgoing.Reader.Count == 0)
        {
            _outgoing.Writer.TryWrite(new LinkMessage());
        }
    }

    private async Task SendAsync(CancellationToken cancellation)
    {
        await foreach (var message in _outgoing.Reader.ReadAllAsync(cancellation))
        {
            if (message.BodyCase != LinkMessage.BodyOneofCase.None)
            {
                _hasSpoken = true;
            }

            await _socket.SendAsync(message.ToByteArray(), WebSocketMessageType.Binary, true, cancellation);
        }
    }

    /// <summary>Any part of a message is a sign of life, so a long one on a slow line is not silence.</summary>
    private async Task ReceiveAsync(Action<IMessage> receive, CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var part = new byte[4096];
        var bytes = new ArrayBufferWriter<byte>();
        while (_socket.State == WebSocketState.Open && bytes.WrittenCount <= LargestMessage)
        {
            silence.CancelAfter(LinkTimes.Silence);
            var read = await _socket.ReceiveAsync(part.AsMemory(), silence.Token);
            _lastHeard = Stopwatch.GetTimestamp();
            bytes.Write(part.AsSpan(0, read.Count));
            if (read.EndOfMessage)
            {
                if (LinkMessage.Parser.ParseFrom(bytes.WrittenSpan).Body is { } body)
                {
                    receive(body);
                }

                if (bytes.Capacity > part.Length)
                {
                    // One long message must not keep its memory for the life of the link.
                    bytes = new ArrayBufferWriter<byte>();
                }

                bytes.ResetWrittenCount();
            }
        }
    }

    private sealed class OutboxActor : ReceiveActor
    {
        public OutboxActor(ChannelWriter<LinkMessage> outgoing) =>
            Receive<IMessage>(message => { outgoing.TryWrite(LinkMessage.Of(message)); });
    }
}
