using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using System.Text.Json;
using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Cluster.Coordinators;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Remote;

/// <summary>Calls a coordinator's API, trying each known coordinator until one is active.</summary>
internal sealed class ApiClient : IDisposable
{
    public static readonly Setting Server = new(
        "server", "URL", "A coordinator's API, with its token in BSPSA_TOKEN. Default: the one that serves the store");

    public static readonly Setting[] Flags =
    [
        .. Keys.Store, Server,
        Invite.Flag with { Help = "A file from `bspsa invite --admin`, to reach a coordinator on another machine" },
    ];

    /// <summary>For a coordinator to restart, or for a standby to take over.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly HttpClient _http;
    private readonly IReadOnlyList<Uri> _servers;

    private ApiClient(IEnumerable<string> servers, string? token, string? authority)
    {
        _servers = [.. servers.Select(ParseUrl)];
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(5),
        };
        if (authority is not null)
        {
            handler.SslOptions.RemoteCertificateValidationCallback = (_, certificate, _, errors) =>
                errors == System.Net.Security.SslPolicyErrors.None
                || Credentials.IsCoordinators(authority, certificate);
        }

        _http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        _http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token.Trim());
    }

    /// <summary>The coordinator that the flags name, or null if they name none.</summary>
    public static ApiClient? Named(GivenSettings settings)
    {
        var (invite, server) = (Invite.Read(settings), settings.Text(Server));
        if (invite is null && server is null)
        {
            return null;
        }

        var token = invite?.Token ?? Environment.GetEnvironmentVariable("BSPSA_TOKEN");
        if (invite is null && token is null && Stores.Find(settings) is { } database)
        {
            // The store's token goes to the store's own coordinators, and nowhere else.
            using (database)
            {
                if (CoordinatorNote.Known(database).Any(known => SameServer(ParseUrl(known.Api), ParseUrl(server!))))
                {
                    return WithSecretsOf(database, server!);
                }
            }
        }

        return new ApiClient(
            server is not null ? [server] : invite?.Api
                ?? throw new InputException("that invite is a worker's; make one with `bspsa invite --admin`"),
            token,
            invite?.Authority);
    }

    /// <summary>The store's active coordinator, or null if it has none.</summary>
    public static ApiClient? Serving(Database database) =>
        CoordinatorNote.Active(database) is { } active ? WithSecretsOf(database, active.Api) : null;

    public static ApiClient Require(GivenSettings settings)
    {
        if (Named(settings) is { } named)
        {
            return named;
        }

        using var database = Stores.Find(settings);
        return (database is null ? null : Serving(database)) ?? throw new InputException(
            "no coordinator is serving "
            + $"{database?.Location ?? (settings.Has(Keys.Db) ? "that database" : Stores.Folder(settings))}; "
            + "start one with `bspsa serve`, or name one with --server or --invite");
    }

    public async Task<T> GetAsync<T>(string path, CancellationToken cancellation)
    {
        using var response = await SendAsync(path, body: null, cancellation);
        return await ReadAsync<T>(response, cancellation);
    }

    public async Task CopyAsync(string path, Stream output)
    {
        using var response = await SendAsync(path, body: null, CancellationToken.None);
        await response.Content.CopyToAsync(output);
    }

    public async Task<StatusDocument> ApplyAsync(
        TuneAction action, string name, GivenSettings settings, bool isDetached)
    {
        settings.ThrowIfAnyProblem();
        var body = SettingsBody.Write(settings, TuneRoutes.SettingsOf(action));
        var builds = settings.Has(Keys.Repo) || settings.Has(TestKeys.BaseRepo);
        if (builds && !isDetached)
        {
            Terminal.Say("the coordinator builds the engine first, unless it has already");
        }

        // Asking twice is harmless, so a coordinator that dies in a long build is asked again.
        return await RetryAsync(
            TuneRoutes.PathOf(action, name) + (isDetached ? "?detach" : ""),
            body,
            failure => builds && failure.InnerException?.GetBaseException()
                is IOException or SocketException { SocketErrorCode: SocketError.ConnectionReset });
    }

    /// <summary>The status of a tune that was there a moment ago.</summary>
    public Task<StatusDocument> FollowAsync(string name) => RetryAsync(TuneRoutes.PathOf(name), body: null, _ => true);

    public void Dispose() => _http.Dispose();

    private static ApiClient WithSecretsOf(Database database, string server) => new(
        [server],
        new ApiTokens(new Notes(database)).Full,
        server.StartsWith("https", StringComparison.Ordinal) ? Authority.Of(new Notes(database)).RootPem : null);

    private static bool SameServer(Uri one, Uri other) =>
        one == other || (one.IsLoopback && other.IsLoopback && one.Port == other.Port);

    private static Uri ParseUrl(string text) =>
        Uri.TryCreate(text.TrimEnd('/') + "/", UriKind.Absolute, out var url) switch
        {
            true when url!.Scheme == "https" || (url.Scheme == "http" && url.IsLoopback) => url,
            true when url!.Scheme == "http" =>
                throw new InputException("off loopback the token must not travel in clear; use an https:// address"),
            _ => throw new InputException($"--server must be a URL such as http://127.0.0.1:8420, not '{text}'"),
        };

    private static async Task<T> ReadAsync<T>(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            return await response.Content.ReadFromJsonAsync<T>(Json.Compact, cancellation) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new RunFailedException(
                $"{response.RequestMessage?.RequestUri} answered {(int)response.StatusCode}, and not as bspsa does");
        }
    }

    private async Task<StatusDocument> RetryAsync(string path, string? body, Func<Exception, bool> isWorthWaiting)
    {
        for (Stopwatch? away = null; ; await Task.Delay(TimeSpan.FromSeconds(1)))
        {
            try
            {
                using var response = await SendAsync(path, body, CancellationToken.None);
                return await ReadAsync<StatusDocument>(response, CancellationToken.None);
            }
            catch (RunFailedException failure) when (away is null ? isWorthWaiting(failure) : away.Elapsed < Patience)
            {
                if (away is null)
                {
                    Terminal.Say($"lost the coordinator; trying again for {Patience.TotalMinutes} minutes");
                    away = Stopwatch.StartNew();
                }
            }
        }
    }

    private async Task<HttpResponseMessage> SendAsync(string path, string? body, CancellationToken cancellation)
    {
        var (failures, cause) = (new List<string>(), default(Exception));
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        // A change may have to wait for a build, which has its own limit.
        patience.CancelAfter(body is null ? TimeSpan.FromMinutes(6) : Timeout.InfiniteTimeSpan);
        foreach (var server in _servers)
        {
            using var request = new HttpRequestMessage(
                body is null ? HttpMethod.Get : HttpMethod.Post, new Uri(server, path));
            request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
            try
            {
                var response =
                    await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, patience.Token);
                if (response.IsSuccessStatusCode)
                {
                    return response;
                }

                using (response)
                {
                    var errors = (await ReadAsync<ErrorDocument>(response, cancellation)).Errors
                        ?? [$"{response.StatusCode}"];
                    failures.AddRange(response.StatusCode >= HttpStatusCode.InternalServerError
                        ? errors
                        : throw new InputException(errors));
                }
            }
            catch (Exception failure)
                when (failure is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
            {
                cause ??= failure;
                var advice = failure.GetBaseException() is AuthenticationException
                    ? ". A coordinator's own certificate is trusted with --invite, from its `bspsa invite --admin`"
                    : "";
                failures.Add($"cannot reach {server}: {failure.GetBaseException().Message.TrimEnd('.')}{advice}");
            }
        }

        throw new RunFailedException(string.Join("; ", failures), cause);
    }
}
