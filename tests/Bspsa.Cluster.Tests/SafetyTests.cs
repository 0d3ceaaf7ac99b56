using System.Net;
using System.Net.WebSockets;
using System.Text.Json.Nodes;
using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Workers;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;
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
        async Task<bool> IsAnswered(Credentials? shown) =>
            await Handshake.Refusal(Coordinator.Port, Invited.Authority, shown) is null;
        Assert.False(await IsAnswered(Foreign("other")));
        Assert.False(await IsAnswered(null));
        Assert.True(await IsAnswered(Invited));
        await _server.Process.UntilItSays("its certificate is missing, or from another store");
    }

    [Theory]
    [InlineData(Link.Version - 1, "upgrade bspsa on the worker")]
    [InlineData(Link.Version + 1, "upgrade bspsa on the coordinator")]
    public async Task Another_protocol_is_turned_away_with_which_side_to_upgrade(int version, string advice)
    {
        Assert.EndsWith(advice, await Handshake.Refusal(Coordinator.Port, Invited.Authority, Invited, version));
        await _server.Process.UntilItSays(advice);
    }

    [Fact]
    public async Task A_worker_of_version_0_1_is_recognised_by_its_greeting()
    {
        await Assert.ThrowsAnyAsync<IOException>(
            () => FirstVersion.AnswersAsync(Coordinator, Handshake.Tls(Invited.Authority, Invited), default));
        await _server.Process.UntilItSays("it runs bspsa 0.1");
    }

    [Fact]
    public async Task A_worker_says_when_its_coordinator_is_of_version_0_1()
    {
        // That listened with Akka.Remote.
        var port = Ports.Next();
        using var old = ActorSystem.Create("bspsa", $$"""
            akka { loglevel = OFF, stdout-loglevel = OFF, actor.provider = remote }
            akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = {{port}} }
            """);
        using var worker = _work.Start("worker", "--join", $"{port}", "--judge", Programs.Judge());
        await worker.UntilItSays("upgrade bspsa on the coordinator");
    }

    [Fact]
    public async Task One_invite_is_revoked_with_its_token_and_the_others_go_on()
    {
        await _work.Succeed("invite", "--name", "attic", "--admin", "--out", "attic");
        (await _work.Run("invite", "--name", "attic", "--out", "again")).Expect(2, "already an invite 'attic'");
        using var revoked = _server.StartWorker("up", "--judge", Programs.Judge(), "--invite", "attic");
        await revoked.UntilItSays("joined the coordinator");
        string[] change = ["pause", "absent", "--invite", "attic"];
        (await _work.Run(change)).Expect(2, "there is no tune");

        (await _work.Run("revoke", "atic")).Expect(2, "did you mean 'attic'?");
        await _work.Succeed("revoke", "attic");
        await revoked.UntilItSays("its invite has been revoked");
        (await _work.Run(change)).Expect(2, "prints the token");
        Assert.Null(await Handshake.Refusal(Coordinator.Port, Invited.Authority, Invited));
        Assert.Matches("attic .* revoked", (await _work.Succeed("invite", "--list")).Output);
    }

    [Fact]
    public async Task Revoking_closes_a_link_that_carries_only_heartbeats()
    {
        await _work.Succeed("invite", "--name", "quiet", "--out", "quiet");
        var credentials = Cli.Remote.Invite.Read(_work.PathOf("quiet")).ToCredentials();
        var wasLetIn = false;
        var refusal = await Handshake.Refusal(Coordinator.Port, Invited.Authority, credentials, stay: async socket =>
        {
            wasLetIn = true;
            _work.Start("revoke", "quiet");
            await Polling.Until(
                async () =>
                {
                    await socket.SendAsync(Array.Empty<byte>(), WebSocketMessageType.Binary, true, default);
                    return (await socket.ReceiveAsync(new byte[4096], default)).CloseStatus is not null;
                },
                "the link was closed");
        });

        Assert.Equal((true, ""), (wasLetIn, refusal));
        Assert.Contains("revoked", await Handshake.Refusal(Coordinator.Port, Invited.Authority, credentials));
    }

    [Fact]
    public async Task An_invite_from_before_they_had_names_works_until_it_is_revoked_by_its_file()
    {
        var invite = JsonNode.Parse(_work.Read("bspsa.invite"))!;
        var unlisted = Foreign(".bspsa");
        invite["identity"] = unlisted.Identity;
        _work.Write("old.invite", invite.ToJsonString());
        Task<string?> Refusal() => Handshake.Refusal(Coordinator.Port, Invited.Authority, unlisted);
        Assert.Null(await Refusal());

        await _work.Succeed("revoke", "old.invite");
        await Polling.Until(async () => (await Refusal())?.Contains("revoked") == true, "it is turned away");
    }

    [Fact]
    public async Task The_read_only_token_changes_nothing()
    {
        var viewer = ("Authorization", $"Bearer {(await _work.Succeed("token", "--read-only")).Output.Trim()}");
        Assert.Equal(HttpStatusCode.OK, (await _server.Send("/metrics", null, viewer, ("Host", "example.org"))).Code);
        Assert.Contains("can only read", (await _server.Send("/api/tunes", "{}", viewer)).Body);
    }

    [Fact]
    public async Task Workers_with_no_invite_or_a_foreign_one_are_kept_out_and_advised()
    {
        var invite = JsonNode.Parse(_work.Read("bspsa.invite"))!;
        var foreign = Foreign("another");
        invite["authority"] = foreign.Authority;
        invite["identity"] = foreign.Identity;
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
        var link = new Uplink([Coordinator], Invited, NullLogger.Instance)
            .KeepAsync(local.System, inbox.Actor, leave.Token);
        var report = new WorkerReport { Worker = "liar", Name = "liar" };
        Task Repeat(object? message, Func<bool> until) => Polling.Until(
            () =>
            {
                // As a worker does, since any message may be lost.
                var uplink = inbox.All<Worker.Connect>().LastOrDefault()?.Coordinator ?? ActorRefs.Nobody;
                foreach (var one in new[] { report, message }.OfType<object>())
                {
                    uplink.Tell(one, inbox.Actor);
                }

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
        await link;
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
