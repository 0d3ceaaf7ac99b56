using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using Xunit.Abstractions;

namespace Bspsa.Cluster.Tests;

/// <summary>
/// One tune through every fault, in a seeded order: two coordinators and two workers, each in a network namespace of
/// its own, with PostgreSQL on the hub. BSPSA_FAULT_ROUNDS and BSPSA_FAULT_SEED make a longer or another run.
/// </summary>
public sealed class FaultRunTests(ITestOutputHelper output) : IAsyncLifetime, IDisposable
{
    private const double Tau = 0.6;

    /// <summary>More pairs than the slowed judges can play during one fault.</summary>
    private const int Headroom = 500;

    /// <summary>The slowest, from a frozen coordinator, takes about a third of this.</summary>
    private static readonly TimeSpan LongestRecovery = TimeSpan.FromSeconds(45);
    private static readonly Prior[] Priors = [new("A", 20, 30, 25), new("B", 80, 30, 25), new("C", 35, 20, 40)];

    private readonly Workspace _work = new();
    private readonly Random _random = new(Setting("BSPSA_FAULT_SEED", 1));
    private readonly List<Node> _coordinators = [];
    private readonly List<Node> _workers = [];
    private Network _network = null!;
    private Postgres _postgres = null!;
    private long _budget = Headroom + 300;

    private IEnumerable<Node> Nodes => _coordinators.Concat(_workers);

    public async Task InitializeAsync()
    {
        _network = await Network.Create(_work);
        _postgres = new Postgres(_work, _network.Hub);
        await _postgres.Create();
    }

    public async Task DisposeAsync()
    {
        output.WriteLine(string.Concat(Nodes.Select(node => node.Logs)));
        await _postgres.DisposeAsync();
    }

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_tune_loses_nothing_through_every_fault()
    {
        await StartCluster();
        Func<Task>[] faults =
        [
            KillAWorker, KillAllWorkers, KillTheCoordinator, FreezeAWorker, FreezeTheCoordinator, RestartPostgres,
            UnplugAWorker, UnplugTheCoordinator, CutTheCoordinatorFromPostgres,
        ];
        var seen = new List<List<Event>>();
        for (var round = 0; round < Setting("BSPSA_FAULT_ROUNDS", 1); round++)
        {
            _random.Shuffle(faults);
            foreach (var fault in faults)
            {
                await KeepHeadroom();
                seen.Add(await Journal());
                await fault();
                await Promptly($"every node plays after {fault.Method.Name}", () => UntilTheyPlay(Nodes));
            }
        }

        File.Delete(_work.PathOf("slow"));
        await Polling.Until(async () => await _postgres.PairCount() >= _budget, "the budget is played");
        var journal = await Journal();
        Assert.All(seen, before => Assert.Equal(before, journal.Take(before.Count)));
        AssertOneWriterAtATime(journal);
        await AssertPosteriorFollowsFromPairs();
        await AssertNoSecretWasLogged();
    }

    private static int Setting(string name, int standard) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : standard;

    /// <summary>The writer changes only with a claim, and only as often as a coordinator takes over.</summary>
    private void AssertOneWriterAtATime(List<Event> journal)
    {
        Assert.Equal(Enumerable.Range(1, journal.Count), journal.Select(one => (int)one.Number));
        var firsts = journal.Skip(1).Where((one, index) => one.Writer != journal[index].Writer).ToList();
        var terms = _coordinators.Sum(node => node.Logs.Split('\n').Count(line => line.Contains("is active; ")));
        Assert.InRange(firsts.Count, 4, terms - 1);
        Assert.All(firsts, first => Assert.Equal("writer-claimed", first.Manifest));
    }

    private async Task StartCluster()
    {
        var slow = _work.Write("slow", "");
        var judge = _work.Wrapper("judge", $"judge fault=slow pause=600 while={slow} log={_work.Folder}/$NODE-heard");
        foreach (var name in new[] { "first", "second" })
        {
            string[] serve = ["serve", "--db", _postgres.Url, "--listen", "0.0.0.0"];
            _coordinators.Add(new Node(_work, await _network.Add(name), isWorker: false, serve));
        }

        await Task.WhenAll(_coordinators.Select(node => node.Start()));
        await Task.WhenAll(_coordinators.Select(node => node.Process.UntilItSays("this coordinator")));
        await Eventually.True(() => _coordinators.Exists(node => node.Logs.Contains("is active")), "one is active");
        await Task.WhenAll(
            Command("invite", "--db", _postgres.Url),
            Command("invite", "--db", _postgres.Url, "--admin", "--out", "admin"));

        // The workers cannot reach each other.
        foreach (var name in new[] { "attic", "cellar" })
        {
            string[] worker = ["worker", "--invite", "bspsa.invite", "--judge", judge];
            _workers.Add(new Node(_work, await _network.Add(name, isolated: true), isWorker: true, worker));
        }

        var rows = Priors.Select(prior => $"{prior.Name},{prior.Start},0,100,{prior.S1},{prior.Sigma}\n");
        _work.Write("p.csv", $"name,start,min,max,s1,sigma\n{string.Concat(rows)}");
        await Task.WhenAll(_workers.Select(node => node.Start()).Append(Command(
            "submit", "--invite", "admin", "--name", "t", "--judge", judge, "--params", "p.csv", "--method", "bspsa",
            "--tau", $"{Tau}", "--pairs", $"{_budget}", "--seed", $"{_random.Next()}")));
        await UntilTheyPlay(Nodes);
    }

    private async Task KillAWorker()
    {
        await _workers[0].Kill();
        await _workers[0].Start();
    }

    private async Task KillAllWorkers()
    {
        await Task.WhenAll(_workers.Select(node => node.Kill()));
        await _postgres.UntilPairsGrow();
        await Task.WhenAll(_workers.Select(node => node.Start()));
    }

    private async Task KillTheCoordinator()
    {
        var active = await Active();
        await active.Kill();
        await UntilReplaced(active);
        await active.Start();
    }

    private async Task FreezeAWorker()
    {
        var worker = AnyWorker();
        worker.Process.Send(Signal.Stop);
        await UntilGivenUp(worker);
        worker.Process.Send(Signal.Continue);
    }

    private async Task FreezeTheCoordinator()
    {
        var active = await Active();
        active.Process.Send(Signal.Stop);
        await UntilReplaced(active);
        active.Process.Send(Signal.Continue);
    }

    private async Task RestartPostgres()
    {
        var active = await Active();
        var logged = active.Process.Errors.Length;
        await _postgres.Stop(crash: _random.Next(2) == 0);
        await active.Process.Until(() => active.Process.Errors[logged..].Contains("results wait"), "it noticed");
        await _postgres.Start();
    }

    private async Task UnplugAWorker()
    {
        var worker = AnyWorker();
        await _network.Unplug(worker.Machine);
        await UntilGivenUp(worker);
        await _network.Plug(worker.Machine, isolated: true);
    }

    private async Task UnplugTheCoordinator()
    {
        var active = await Active();
        await _network.Unplug(active.Machine);
        await UntilReplaced(active);
        await _network.Plug(active.Machine, isolated: false);
    }

    /// <summary>Its workers still hear from it, and must leave it all the same.</summary>
    private async Task CutTheCoordinatorFromPostgres()
    {
        var active = await Active();
        await _network.CutFromHub(active.Machine);
        await UntilReplaced(active);
        await Promptly("the workers follow it", () => UntilTheyPlay(_workers));
        await _network.RestoreToHub(active.Machine);
    }

    private Node AnyWorker() => _workers[_random.Next(_workers.Count)];

    private async Task<Node> Active()
    {
        var note = await _postgres.Query(
            "SELECT value FROM bspsa_notes WHERE name = 'active.json'", row => row.GetString(0));
        return _coordinators.Single(node => note[0].Contains($"{node.Machine.Address}:"));
    }

    private Task UntilReplaced(Node active, [CallerMemberName] string fault = "") => Promptly(
        $"the standby journals during {fault}",
        async () =>
        {
            await Polling.Until(async () => await Active() != active, "the standby has taken over");
            await _postgres.UntilPairsGrow();
        });

    /// <summary>The others play on.</summary>
    private async Task UntilGivenUp(Node worker)
    {
        var active = (await Active()).Process;
        var logged = active.Errors.Length;
        await active.Until(
            () => active.Errors[logged..].Contains($"worker {worker.Machine.Name} is gone"), "it was missed");
        await _postgres.UntilPairsGrow(by: _random.Next(5, 25));
    }

    /// <summary>The first new ticket may have been on its way; the second shows a result acknowledged.</summary>
    private static Task UntilTheyPlay(IEnumerable<Node> nodes)
    {
        var before = nodes.ToDictionary(node => node, node => node.TicketsPlayed);
        return Polling.Until(
            () => Task.FromResult(before.All(entry => entry.Key.TicketsPlayed >= entry.Value + 2)), "they all play");
    }

    private async Task Promptly(string what, Func<Task> recovery)
    {
        var start = Stopwatch.GetTimestamp();
        var recovered = recovery();
        Assert.True(
            await Task.WhenAny(recovered, Task.Delay(LongestRecovery)) == recovered,
            $"It took over {LongestRecovery.TotalSeconds} s until {what}.");
        await recovered;
        output.WriteLine($"{DateTime.UtcNow:T} {what} in {Stopwatch.GetElapsedTime(start).TotalSeconds:0.0} s");
    }

    private async Task KeepHeadroom()
    {
        if (await _postgres.PairCount() + Headroom > _budget)
        {
            _budget += Headroom;
            await Command("extend", "t", "--invite", "admin", "--pairs", $"{_budget}");
        }
    }

    private async Task<Outcome> Command(params string[] arguments) =>
        (await _work.StartUnder(_network.Hub.Enter, arguments).Ended()).Expect(0);

    private Task<List<Event>> Journal() => _postgres.Query(
        "SELECT sequence_number, writer_uuid, manifest, md5(message) FROM bspsa_journal ORDER BY sequence_number",
        row => new Event(row.GetInt64(0), row.GetString(1), row.GetString(2), row.GetString(3)));

    private async Task AssertPosteriorFollowsFromPairs()
    {
        var pairs = (await Command("export", "t", "--invite", "admin", "--format", "pairs")).JsonLines<Pair>();
        var status = (await Command("status", "t", "--db", _postgres.Url, "--json")).Json<Status>();
        pairs.AssertEachTicketOnce(_budget);
        Assert.Equal(("finished", new Progress(_budget, _budget)), (status.State, status.Pairs));
        foreach (var (expected, tuned) in Posterior.Of(Priors, pairs, Tau).Zip(status.Parameters))
        {
            Assert.Equal(expected.Mean, tuned.Value, tolerance: 1e-8);
            Assert.Equal(expected.Sd, tuned.Sd!.Value, tolerance: 1e-8);
        }
    }

    private async Task AssertNoSecretWasLogged()
    {
        var token = (await Command("token", "--db", _postgres.Url)).Output.Trim();
        var logs = string.Concat(Nodes.Select(node => node.Logs));
        Assert.All([token, Postgres.Password, "PRIVATE KEY"], secret => Assert.DoesNotContain(secret, logs));
    }

    private sealed record Event(long Number, string Writer, string Manifest, string Digest);
}
