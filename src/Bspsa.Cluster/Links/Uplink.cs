using System.Globalization;
using System.Net.Security;
using System.Net.WebSockets;
using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Workers;
using Bspsa.Cluster.Security;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Links;

/// <summary>
/// Keeps a worker linked to whichever coordinator is active. It only dials out. Games in progress, and results not
/// yet acknowledged, carry on between one link and the next.
/// </summary>
/// <param name="coordinators">Where to look. Only the active one listens.</param>
/// <param name="credentials">Null on loopback without TLS.</param>
/// <param name="log">For the link's coming and going.</param>
internal sealed class Uplink(IReadOnlyList<Endpoint> coordinators, Credentials? credentials, ILogger log)
{
    private static readonly TimeSpan BeforeAdvice = TimeSpan.FromSeconds(15);

    private readonly HashSet<string> _refusalsSaid = [];
    private volatile Joined? _joined;

    /// <summary>Gets a blob from whichever coordinator is active, waiting for one if need be. Blocks.</summary>
    public void Fetch(string hash, Stream destination, CancellationToken cancellation)
    {
        while (_joined is not var (http, address)
            || !BlobTransfer.TryFetchAsync(http, address, hash, destination, cancellation).GetAwaiter().GetResult())
        {
            Task.Delay(LinkTimes.Heartbeat, cancellation).GetAwaiter().GetResult();
        }
    }

    /// <summary>Runs until cancelled.</summary>
    public async Task KeepAsync(ActorSystem system, IActorRef worker, CancellationToken cancellation)
    {
        var places = string.Join(" or ", coordinators);
        void OnStranger() => Refused("a coordinator's certificate is from another store's invite");
        var handler = new SocketsHttpHandler { UseProxy = false };
        var tls = default(SslClientAuthenticationOptions);
        if (OperatingSystem.IsWindows() && credentials?.NeedsManagedTls() == true)
        {
            // The handler then speaks plain HTTP into a stream that is already secure.
            handler.ConnectCallback = (context, stop) =>
                new ManagedTls(credentials, OnStranger).ConnectAsync(context.DnsEndPoint, stop);
        }
        else if (credentials is not null)
        {
            tls = credentials.ForDialling(OnStranger);
            handler.SslOptions = tls;
        }

        using var http = new HttpMessageInvoker(handler);
        log.Waiting(places);

        // A wrong address looks just like a coordinator that is away.
        using var advice = new Timer(_ => log.Unanswered(places), null, BeforeAdvice, Timeout.InfiniteTimeSpan);
        while (await DialAllAsync(http, tls, cancellation) is { } socket)
        {
            using (socket)
            {
                advice.Change(Timeout.Infinite, Timeout.Infinite);
                _refusalsSaid.Clear();
                log.Joined();
                var link = new Link(socket, system);
                worker.Tell(new Worker.Connect(link.Outbox));
                await link.RunAsync(message => worker.Tell(message, link.Outbox), cancellation);
                worker.Tell(new Worker.Disconnect(link.Outbox));
            }

            if (!cancellation.IsCancellationRequested)
            {
                log.LinkLost(places);
            }

            await Pause(LinkTimes.Heartbeat / 2, cancellation);
        }
    }

    /// <summary>For between half and all of the time, so that workers who lost one coordinator spread out.</summary>
    private static async Task Pause(TimeSpan most, CancellationToken cancellation) =>
        await Task.Delay(most * (1 + Random.Shared.NextDouble()) / 2, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>All at once, so that one that is frozen holds up no other. Null once cancelled.</summary>
    private async Task<ClientWebSocket?> DialAllAsync(
        HttpMessageInvoker http, SslClientAuthenticationOptions? tls, CancellationToken cancellation)
    {
        using var found = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var dials = coordinators.Select(coordinator => DialAsync(coordinator, http, tls, found.Token)).ToList();
        var first = await await Task.WhenAny(dials);
        await found.CancelAsync();
        foreach (var other in (await Task.WhenAll(dials)).Where(socket => socket != first))
        {
            other?.Dispose();
        }

        return first;
    }

    private async Task<ClientWebSocket?> DialAsync(
        Endpoint coordinator,
        HttpMessageInvoker http,
        SslClientAuthenticationOptions? tls,
        CancellationToken cancellation)
    {
        var backOff = LinkTimes.Heartbeat / 4;
        var isProbed = false;
        while (!cancellation.IsCancellationRequested)
        {
            var socket = new ClientWebSocket();
            socket.Options.KeepAliveInterval = TimeSpan.Zero;
            socket.Options.CollectHttpResponseDetails = true;
            socket.Options.SetRequestHeader(Link.VersionHeader, Link.Version.ToString(CultureInfo.InvariantCulture));
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            patience.CancelAfter(LinkTimes.Silence);
            try
            {
                var address = new Uri($"{(tls is null ? "ws" : "wss")}://{coordinator}/");
                await socket.ConnectAsync(address, http, patience.Token);
                _joined = new Joined(http, new Uri($"{(tls is null ? "http" : "https")}://{coordinator}/"));
                return socket;
            }
            catch (Exception failure) when (failure is WebSocketException or OperationCanceledException)
            {
                if (socket.HttpResponseHeaders?.GetValueOrDefault(Link.RefusalHeader)?.FirstOrDefault() is { } refusal)
                {
                    Refused($"{coordinator} turns this worker away: {refusal}");
                }
                else if (!isProbed && failure.InnerException is HttpRequestException
                { HttpRequestError: not (HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError) })
                {
                    isProbed = true;
                    await SayIfTooOldAsync(coordinator, tls, patience.Token);
                }

                socket.Dispose();
            }

            backOff = TimeSpan.FromTicks(Math.Min(2 * backOff.Ticks, LinkTimes.LongestBackOff.Ticks));
            await Pause(backOff, cancellation);
        }

        return null;
    }

    private async Task SayIfTooOldAsync(
        Endpoint coordinator, SslClientAuthenticationOptions? tls, CancellationToken cancellation)
    {
        var probe = FirstVersion.AnswersAsync(coordinator, tls, cancellation);
        await ((Task)probe).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (probe.IsCompletedSuccessfully && await probe)
        {
            Refused($"{coordinator} runs bspsa 0.1; {Link.Mismatch(Link.Version, FirstVersion.Protocol)}");
        }
    }

    private void Refused(string why)
    {
        lock (_refusalsSaid)
        {
            if (_refusalsSaid.Add(why))
            {
                log.Refusal(why);
            }
        }
    }

    private sealed record Joined(HttpMessageInvoker Http, Uri Address);
}
