using System.Net.Sockets;
using Bspsa.Actors;
using Bspsa.Actors.Hosting;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Web.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Endpoint = Bspsa.Cluster.Links.Endpoint;

namespace Bspsa.Web;

/// <summary>The API and the dashboard: plain HTTP on loopback, and HTTPS anywhere else.</summary>
internal sealed class WebServer(WebApplication app, string url) : IAsyncDisposable
{
    private const int LargestBody = 64 << 20;

    public string Url => url;

    /// <summary>Starts it. <c>publicHost</c> is the name that others reach this machine by.</summary>
    public static async Task<WebServer> StartAsync(
        Endpoint listen, string publicHost, Database database, QueueBoard board, ILoggerFactory logs)
    {
        var app = Build(listen, publicHost, database, logs);
        var tokens = new ApiTokens(new Notes(database));
        var gatekeeper = new Gatekeeper(tokens.AccessOf, listen.IsLoopback);
        var catalogue = new TuneCatalogue(database, board.StatusOf) { BuildOf = board.BuildOf };
        app.Lifetime.ApplicationStopped.Register(catalogue.Dispose);
        app.UseRouting();
        app.Use((http, next) => GuardAsync(http, next, gatekeeper));
        var orders = new OrderReader(database, catalogue, board);
        var stream = new StatusStream(board, app.Lifetime.ApplicationStopping);
        new TuneRoutes(catalogue, board, orders, stream).Map(app);
        new RemovalRoute(database, catalogue, orders).Map(app);
        new MonitoringRoutes(catalogue, board).Map(app);
        new Dashboard.DashboardRoutes(catalogue, board).Map(app);
        try
        {
            await app.StartAsync();
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw CannotListen(listen, failure);
        }

        var reached = new Endpoint(listen.IsLoopback ? listen.Host : publicHost, new Uri(app.Urls.First()).Port);
        return new WebServer(app, $"{(listen.IsLoopback ? "http" : "https")}://{reached}/");
    }

    /// <summary>For a caller that will start it only after it has done something that lasts.</summary>
    /// <exception cref="InputException">The port cannot be had.</exception>
    public static void RequireFree(Endpoint listen)
    {
        try
        {
            using var trial = new TcpListener(listen.Resolve(), listen.Port);
            trial.Start();
        }
        catch (SocketException failure)
        {
            throw CannotListen(listen, failure);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await app.StopAsync(patience.Token);
        await app.DisposeAsync();
    }

    private static InputException CannotListen(Endpoint listen, Exception cause) =>
        new($"cannot listen on {listen}: {cause.GetBaseException().Message}. Give another --listen.");

    private static WebApplication Build(Endpoint listen, string publicHost, Database database, ILoggerFactory logs)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton(logs).AddSingleton<IHostLifetime, OwnerLifetime>().AddRoutingCore();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = LargestBody;
            kestrel.Listen(listen.Resolve(), listen.Port, socket =>
            {
                if (!listen.IsLoopback)
                {
                    var addresses = Endpoint.OwnAddresses().Select(address => $"{address}");
                    string[] names = [publicHost, "localhost", Endpoint.Loopback, .. addresses];
                    socket.UseHttps(Authority.Of(new Notes(database)).IssueForCoordinator(names).LoadIdentity());
                }
            });
        });
        return builder.Build();
    }

    private static async Task GuardAsync(HttpContext http, RequestDelegate next, Gatekeeper gatekeeper)
    {
        var headers = http.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers.CacheControl = "no-store";
        var isPublicPage = http.GetEndpoint()?.Metadata.GetMetadata<PublicPage>() is not null;
        try
        {
            if (gatekeeper.Refusal(http.Request, isPublicPage) is var (status, reason))
            {
                await RefuseAsync(http, status, [reason]);
                return;
            }

            await next(http);
        }
        catch (Exception failure) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            await (failure switch
            {
                InputException mistakes => RefuseAsync(http, StatusCodes.Status400BadRequest, mistakes.Problems),
                UnknownTuneException => RefuseAsync(http, StatusCodes.Status404NotFound, [failure.Message]),
                BadHttpRequestException bad => RefuseAsync(http, bad.StatusCode, [failure.Message]),
                StoreException { IsTaken: true } => RefuseAsync(http, StatusCodes.Status409Conflict, [failure.Message]),
                StoreException { IsOutage: true } or StoreException { IsFull: true } =>
                    RefuseAsync(http, StatusCodes.Status503ServiceUnavailable, [failure.Message]),
                OperationCanceledException or ObjectDisposedException =>
                    RefuseAsync(
                        http,
                        StatusCodes.Status503ServiceUnavailable,
                        ["the coordinator is stopping, or its store is away; try again"]),
                _ => RefuseAsync(http, StatusCodes.Status500InternalServerError, [failure.Message]),
            });
        }
    }

    private static Task RefuseAsync(HttpContext http, int status, IReadOnlyList<string> errors)
    {
        http.Response.StatusCode = status;
        return http.Response.WriteAsJsonAsync(new ErrorDocument([.. errors.Select(Secrets.Redact)]), Json.Compact);
    }

    /// <summary>
    /// Marks a route that serves a fixed file, which a browser must load before it can ask for the token.
    /// </summary>
    internal sealed record PublicPage;
}
