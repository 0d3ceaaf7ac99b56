using System.Globalization;
using System.Net.Sockets;
using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Dispatching;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Protocol;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Links;

/// <summary>Where a coordinator listens, the address that others reach it by, and whether they need TLS.</summary>
internal sealed record NodeAddress(Endpoint Bound, Endpoint Advertised, bool UsesTls, int PeerPort);

/// <summary>The active coordinator's port for workers. It lets in those with a good invite and our protocol.</summary>
internal sealed class WorkerDoor : IAsyncDisposable
{
    private readonly ActorSystem _system;
    private readonly IActorRef _dispatcher;
    private readonly Invites _invites;
    private readonly ILogger _log;
    private readonly WebApplication _app;
    private readonly CancellationTokenSource _closing = new();

    /// <summary>Whoever is turned away tries again every few seconds.</summary>
    private readonly MemoryCache _saidLately = new(new MemoryCacheOptions { SizeLimit = 1000 });

    /// <summary>With no credentials, any local process may join.</summary>
    public WorkerDoor(
        Endpoint bound,
        Credentials? credentials,
        Invites invites,
        ActorSystem system,
        IActorRef dispatcher,
        NodeLogs logs)
    {
        _system = system;
        _dispatcher = dispatcher;
        _invites = invites;
        _log = logs.Node;
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton(logs.Libraries).AddSingleton<IHostLifetime, OwnerLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(bound.Resolve(), bound.Port, port =>
        {
            port.Protocols = HttpProtocols.Http1;
            if (credentials is not null)
            {
                port.UseHttps(new HttpsConnectionAdapterOptions
                {
                    ServerCertificate = credentials.LoadIdentity(),
                    ClientCertificateMode = ClientCertificateMode.AllowCertificate,

                    // The screen judges it, where the peer's address is known.
                    ClientCertificateValidation = (_, _, _) => true,
                    OnAuthenticate = (_, tls) => tls.CertificateChainPolicy = Credentials.Policy(credentials.Authority),
                });
            }

            port.Use(next => connection => ScreenAsync(connection, credentials, next));
        }));
        _app = builder.Build();
        _app.UseWebSockets(new WebSocketOptions { KeepAliveInterval = TimeSpan.Zero });
        _app.Run(AdmitAsync);
    }

    /// <summary>Returns the port.</summary>
    public async Task<int> OpenAsync(Endpoint bound)
    {
        try
        {
            await _app.StartAsync();
            return new Uri(_app.Urls.First()).Port;
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            throw new InputException(
                $"cannot listen for workers on {bound}: {failure.GetBaseException().Message}. Give another --cluster.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _app.StopAsync(_closing.Token);
        await _app.DisposeAsync();
        _saidLately.Dispose();
    }

    private async Task ScreenAsync(ConnectionContext connection, Credentials? credentials, ConnectionDelegate next)
    {
        var peer = (connection.RemoteEndPoint as System.Net.IPEndPoint)?.Address;
        var shown = connection.Features.Get<ITlsConnectionFeature>()?.ClientCertificate;
        if (credentials is not null && !Credentials.IsSignedBy(credentials.Authority, shown))
        {
            TurnAway($"{peer}", "its certificate is missing, or from another store's invite");
            return;
        }

        using var patience = new CancellationTokenSource(LinkTimes.Silence);
        var input = connection.Transport.Input;
        var start = (await input.ReadAtLeastAsync(FirstVersion.BytesToTell, patience.Token)).Buffer;
        var isTooOld = FirstVersion.IsItsGreeting(start);
        input.AdvanceTo(start.Start);
        if (isTooOld)
        {
            TurnAway($"{peer}", $"it runs bspsa 0.1; {Link.Mismatch(FirstVersion.Protocol, Link.Version)}");
            return;
        }

        await next(connection);
    }

    private async Task AdmitAsync(HttpContext http)
    {
        // A web page cannot set this header, so none can pose as a worker on loopback.
        var wantsBlob = http.Request.Path.Value?.StartsWith(BlobTransfer.Route, StringComparison.Ordinal) == true;
        if (!(http.WebSockets.IsWebSocketRequest || wantsBlob)
            || !int.TryParse(http.Request.Headers[Link.VersionHeader], CultureInfo.InvariantCulture, out var version))
        {
            http.Response.StatusCode = StatusCodes.Status400BadRequest;
            await http.Response.WriteAsync("This port is for `bspsa worker`.\n");
            return;
        }

        var certificate = http.Connection.ClientCertificate;
        var invite = certificate is null ? null : _invites.Of(certificate);
        var refusal = version != Link.Version ? Link.Mismatch(version, Link.Version)
            : invite is { IsRevoked: true } ? "its invite has been revoked; ask for a new one"
            : null;
        if (refusal is not null)
        {
            TurnAway($"{http.Connection.RemoteIpAddress}{(invite is null ? "" : $" ({invite.Name})")}", refusal);
            http.Response.StatusCode = StatusCodes.Status403Forbidden;
            http.Response.Headers[Link.RefusalHeader] = refusal;
            return;
        }

        using var revocation = invite is null ? default : _invites.Revocation(invite).Token.Register(http.Abort);
        if (wantsBlob)
        {
            await BlobTransfer.ServeAsync(http);
            return;
        }

        using var socket = await http.WebSockets.AcceptWebSocketAsync();
        await CarryAsync(new Link(socket, _system), invite);
    }

    private async Task CarryAsync(Link link, InviteRecord? invite)
    {
        await link.RunAsync(
            message =>
            {
                if (message is WorkerReport report)
                {
                    report.Invite = invite?.Name ?? "";
                }

                _dispatcher.Tell(message, link.Outbox);
            },
            _closing.Token);

        // A worker that is soon back keeps its pairs.
        _system.Scheduler.ScheduleTellOnce(
            link.SilenceLeft, _dispatcher, new Dispatcher.Left(link.Outbox), ActorRefs.NoSender);
    }

    private void TurnAway(string peer, string why) => _saidLately.GetOrCreate((peer, why), entry =>
    {
        entry.Size = 1;
        entry.AbsoluteExpirationRelativeToNow = TimeSpan.FromMinutes(10);
        _log.Refusal($"refused {peer}: {why}");
        return true;
    });
}
