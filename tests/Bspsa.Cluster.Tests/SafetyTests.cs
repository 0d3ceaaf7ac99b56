using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Cluster.Security;
using Bspsa.Cluster.Workers;
using Bspsa.Protocol;
using Bspsa.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bspsa.Cluster.Tests;

/// <summary>One coordinator that plays nothing, and asks for invites.</summary>
public sealed class GuardedServer : IAsyncLifetime, IDisposable
{
    public GuardedServer() => Server = new Server(Work);

    internal Workspace Work { get; } = new();

    internal Server Server { get; }

    public async Task InitializeAsync()
    {
        // Akka's own logs too, which must keep the secrets as ours do.
        Work.Environment["BSPSA_DEBUG"] = "1";
        await Server.Start("--tls", "--no-play");
        Work.Environment.Clear();
        await Work.Succeed("invite");
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Work.Dispose();
}

public sealed class SafetyTests(GuardedServer shared) : IClassFixture<GuardedServer>
{
    private readonly Workspace _work = shared.Work;
    private readonly Server _server = shared.Server;

    private Endpoint Coordinator => new(Endpoint.Loopback, _server.ClusterPort);

    private Credentials Invited => Outcome.Parse<Credentials>(_work.Read("bspsa.invite"));

    [Fact]
    public async Task The_coordinator_answers_only_a_certificate_of_its_own()
    {
        Task<bool> IsAnswered(Credentials? shown) => Handshake.IsReturned(Coordinator.Port, Invited.Authority, shown);
        Assert.False(await IsAnswered(Foreign("other")));
        Assert.False(await IsAnswered(null));
        Assert.True(await IsAnswered(Invited));
        await _server.Process.UntilItSays("its certificate is missing, or from another store");
    }

    [Fact]
    public async Task Every_greeting_of_an_invited_worker_is_answered()
    {
        // Many, since the fault that batching causes is a race: see cluster.conf.
        for (var greeting = 0; greeting < 50; greeting++)
        {
            Assert.True(await Handshake.IsReturned(Coordinator.Port, Invited.Authority, Invited));
        }
    }

    [Fact]
    public async Task A_node_outlives_a_handshake_that_fails()
    {
        await using var node = await Hosts.Start(ClusterHost.CoordinatorRole, Foreign("outsider"));
        using var dying = new TcpListener(IPAddress.Loopback, 0);
        dying.Start();
        var address = ClusterHost.AddressOf(Coordinator with { Port = ((IPEndPoint)dying.LocalEndpoint).Port }, true);

        // Attempts are a second apart, which a node that was shutting down would not last.
        var attempts = 0;
        await Polling.Until(
            () =>
            {
                Assert.False(node.HasEnded);
                node.System.ActorSelection($"{address}/user").Tell(new PairRecorded());
                if (dying.Pending())
                {
                    using var connection = dying.AcceptSocket();
                    connection.Receive(new byte[1]);
                    attempts++;
                }

                return Task.FromResult(attempts >= 4);
            },
            "it has failed again and again");
    }

    [Fact]
    public async Task Workers_with_no_invite_or_a_foreign_one_are_kept_out_and_advised()
    {
        var (invite, foreign) = (JsonNode.Parse(_work.Read("bspsa.invite"))!, Foreign("another"));
        (invite["authority"], invite["identity"]) = (foreign.Authority, foreign.Identity);
        _work.Write("foreign.invite", invite.ToJsonString());
        using var bare = _server.StartWorker("bare", "--judge", Programs.Judge());
        using var stranger = _server.StartWorker("stranger", "--judge", Programs.Judge(), "--invite", "foreign.invite");

        await stranger.UntilItSays("from another store");
        await Task.WhenAll(bare.UntilItSays("no answer yet"), stranger.UntilItSays("no answer yet"));
        Assert.DoesNotMatch("worker (bare|stranger) joined", _server.Process.Errors);
    }

    [Fact]
    public async Task A_worker_runs_its_own_judge_and_never_the_one_that_the_tune_names()
    {
        var named = _work.Wrapper("named/judge", $"judge log={_work.PathOf("named-heard")}");
        var own = _work.Wrapper("own/judge", $"judge log={_work.PathOf("own-heard")}");
        var lacked = _work.Wrapper("named/other", $"judge log={_work.PathOf("named-heard")}");
        using var worker = _server.StartWorker("owner", "--judge", own, "--invite", "bspsa.invite");
        await _server.Submit(new { name = "own", judge = named, @params = _work.TwoParameters(), pairs = 5 });
        await _server.Submit(new { name = "lacked", judge = lacked, @params = _work.TwoParameters(), pairs = 5 });

        await _server.UntilFinished("own");
        var refused = await _server.Until("lacked", status => status.Workers.Any(one => one.State == "refused"));
        Assert.Equal(0, refused.Pairs.Done);
        Assert.NotEmpty(_work.Heard("own-heard"));
        Assert.Empty(_work.Heard("named-heard"));
        await _server.Change("lacked", "cancel");

        var key = Invited.Identity.Split('\n')[^4];
        var said = _server.Process.Errors + worker.Errors
            + await _server.Get("/api/tunes") + await _server.Get("/metrics");
        Assert.All([_server.Token, key, "PRIVATE KEY"], secret => Assert.DoesNotContain(secret, said));
    }

    [Fact]
    public async Task Implausible_results_are_dropped()
    {
        await _server.Submit(
            new { name = "checked", judge = Programs.Judge(), @params = _work.TwoParameters(), pairs = 50 });
        await using var local = await ActorHost.StartLocalAsync(null, NullLoggerFactory.Instance);
        var inbox = new Recorder(local.System);
        using var leave = new CancellationTokenSource();
        var membership = new Membership([Coordinator], Coordinator with { Port = 0 }, null, Invited)
            .KeepAsync(inbox.Actor, NullLoggerFactory.Instance, NullLogger.Instance, leave.Token);
        var report = new WorkerReport { Worker = "liar", Name = "liar" };
        Task Repeat(object? message, Func<bool> until) => Polling.Until(
            () =>
            {
                // As a worker does, since any message may be lost.
                var uplink = inbox.All<Worker.Connect>().LastOrDefault()?.Coordinator ?? ActorRefs.Nobody;
                new[] { report, message }.OfType<object>().ToList().ForEach(one => uplink.Tell(one, inbox.Actor));
                return Task.FromResult(until());
            },
            "the coordinator answered");
        string? Offered() => inbox.All<Assignments>().SelectMany(all => all.Tunes)
            .FirstOrDefault(one => one.Job?.Name == "checked")?.Tune;
        await Repeat(null, () => Offered() is not null);
        report =
            new WorkerReport(report) { Tunes = { new TuneReport { Tune = Offered(), Readiness = Readiness.Ready } } };

        PairPlayed Result(long ticket, double w = 1, params double[] plus) =>
            new()
            {
                Ticket = ticket,
                W = w,
                Plus = Values.Of(plus is [] ? [30, 70] : plus),
                Minus = Values.Of([10, 90]),
            };
        PairPlayed[] results =
        [
            Result(51), Result(-1), Result(1, w: 3), Result(2, w: double.NaN), Result(3, 1, 30, 101), Result(4, 1, 30),
            Result(5, 1, 30.5, 70), new(Result(6)) { Minus = null }, new(Result(7)) { Faults = new() { Hangs = -1 } },
            Result(8),
        ];
        foreach (var pair in results)
        {
            await Repeat(
                new RecordPair { Tune = Offered(), Worker = "liar", Pair = pair },
                () => inbox.All<PairRecorded>().Exists(answer => answer.Ticket == pair.Ticket));
        }

        await leave.CancelAsync();
        await membership;
        await _server.Change("checked", "cancel");
        Assert.Equal(8, Outcome.Parse<Pair>(await _server.Get("/api/tunes/checked/export?format=pairs")).Ticket);
    }

    [Theory]
    [InlineData("/api/tunes", "{}", "Accept", "*/*", HttpStatusCode.Unauthorized)]
    [InlineData("/api/tunes", "{}", "Authorization", "Bearer guess", HttpStatusCode.Unauthorized)]
    [InlineData("/api/tunes/any/cancel", "{}", "Accept", "*/*", HttpStatusCode.Unauthorized)]
    [InlineData("/api/tunes", null, "Origin", "https://example.org", HttpStatusCode.Forbidden)]
    [InlineData("/api/tunes", null, "Host", "example.org", HttpStatusCode.Forbidden)]
    [InlineData("/api/tunes", null, "Accept", "*/*", HttpStatusCode.OK)]
    public async Task The_api_is_guarded(string path, string? body, string header, string value, HttpStatusCode code) =>
        Assert.Equal(code, (await _server.Send(path, body, (header, value))).Code);

    [Fact]
    public async Task The_command_line_is_refused_without_the_token()
    {
        var elsewhere = await _work.Run("pause", "any", "--server", _server.Url, "--data", "elsewhere");
        elsewhere.Expect(2, "`bspsa token` prints the token");
    }

    [Theory]
    [InlineData("bspsa.invite")]
    [InlineData(".bspsa/private/token")]
    [InlineData(".bspsa/private/authority.pem")]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void Only_its_owner_can_read_a_secret(string file) =>
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_work.PathOf(file)));

    [Fact]
    public async Task A_second_coordinator_can_share_neither_the_folder_nor_the_port()
    {
        (await _work.Run("serve", "--listen", "0")).Expect(2, "another coordinator is already serving");
        (await _work.Run("serve", "--data", "second", "--listen", "0", "--cluster", $"{_server.ClusterPort}"))
            .Expect(2, "cannot listen for workers", "Give another --cluster");
    }

    private Credentials Foreign(string store)
    {
        using var database = SqliteDatabase.FindOrCreate(_work.PathOf(store));
        return Authority.Of(new Notes(database)).IssueForWorker();
    }
}
