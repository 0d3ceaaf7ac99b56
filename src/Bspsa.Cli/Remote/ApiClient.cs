using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using System.Text.Json;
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

    /// <summary>Longer than the coordinator waits for its own store.</summary>
    private static readonly TimeSpan PatienceForRead = TimeSpan.FromMinutes(6);

    private static readonly TimeSpan PatienceForStream = 6 * StatusStream.LongestSilence;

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
        var invite = Invite.Read(settings);
        var server = settings.Text(Server);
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
        Terminal.Remark(response.Headers.TryGetValues(TuneRoutes.NoteHeader, out var notes) ? notes : [], []);
    }

    public async Task<StatusDocument> ApplyAsync(
        TuneAction action, string name, GivenSettings settings, bool isDetached)
    {
        settings.ThrowIfAnyProblem();
        var body = SettingsBody.Write(settings, OrderReader.SettingsOf(action));
        var builds = settings.Has(Keys.Repo) || settings.Has(TestKeys.BaseRepo);
        if (builds && !isDetached)
        {
            Terminal.Say("the coordinator builds the engine first, unless it has already");
        }

        // Asking twice is harmless, so a coordinator that dies in a long build is asked again.
        var path = TuneRoutes.PathOf(action, name) + (isDetached ? "?detach" : "");
        var outage = new Outage();
        while (true)
        {
            try
            {
                using var response = await SendAsync(path, body, CancellationToken.None);
                return await ReadAsync<StatusDocument>(response, CancellationToken.None);
            }
            catch (RunFailedException failure) when (outage.HasBegun || (builds && WasCutOff(failure)))
            {
                await outage.WaitOrThrowAsync(failure);
            }
        }
    }

    /// <summary>Hears of each change in a tune that was there a moment ago, and returns it as it has ended.</summary>
    public async Task<StatusDocument> FollowAsync(string name, Action<StatusDocument> onChange)
    {
        var outage = new Outage();
        while (true)
        {
            try
            {
                await foreach (var status in StreamAsync($"{TuneRoutes.PathOf(name)}?follow"))
                {
                    if (status.HasEnded)
                    {
                        return status;
                    }

                    outage.End();
                    onChange(status);
                }

                // The coordinator is stopping, or is of a version that sends only one status.
                await Task.Delay(Outage.BetweenTries);
            }
            catch (RunFailedException failure)
            {
                await outage.WaitOrThrowAsync(failure);
            }
        }
    }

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

    private static bool WasCutOff(RunFailedException failure) => failure.InnerException?.GetBaseException()
        is IOException or SocketException { SocketErrorCode: SocketError.ConnectionReset };

    /// <summary>Null at the end of the stream.</summary>
    private static async Task<StatusDocument?> ReadLineAsync(StreamReader lines)
    {
        try
        {
            using var patience = new CancellationTokenSource(PatienceForStream);
            var line = await lines.ReadLineAsync(patience.Token);
            return line is null ? null : JsonSerializer.Deserialize<StatusDocument>(line, Json.Compact);
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException or JsonException)
        {
            throw new RunFailedException($"the coordinator has stopped answering: {failure.Message}", failure);
        }
    }

    private async IAsyncEnumerable<StatusDocument> StreamAsync(string path)
    {
        using var response = await SendAsync(path, body: null, CancellationToken.None);
        using var lines = new StreamReader(await response.Content.ReadAsStreamAsync());
        while (await ReadLineAsync(lines) is { } status)
        {
            yield return status;
        }
    }

    private async Task<HttpResponseMessage> SendAsync(string path, string? body, CancellationToken cancellation)
    {
        List<string> failures = [];
        Exception? cause = null;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        // A change may have to wait for a build, which has its own limit.
        patience.CancelAfter(body is null ? PatienceForRead : Timeout.InfiniteTimeSpan);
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
