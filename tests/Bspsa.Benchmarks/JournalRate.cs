using System.Diagnostics;
using Akka.Actor;
using Akka.Persistence;
using Bspsa.Actors;
using Bspsa.Actors.Tests;
using Bspsa.Cli;
using Bspsa.Cli.Display;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Storage;

namespace Bspsa.Benchmarks;

/// <summary>
/// Pairs a second through one posterior actor, beside the rate at which the journal alone takes those events.
/// </summary>
internal static class JournalRate
{
    private const int Runners = 1000;
    private const int Parameters = 30;

    public static readonly CommandDefinition Definition = new(
        "journal",
        "One posterior actor with 1,000 instant runners, on SQLite or on a scratch PostgreSQL database",
        [],
        null,
        [Keys.Db, Keys.Method, Keys.Pairs, Bench.Repeats],
        invocation => RunAsync(invocation.Flags));

    private static async Task<ExitCode> RunAsync(GivenSettings flags)
    {
        var pairs = flags.Whole(Keys.Pairs, 1000, 10_000_000) ?? 100_000;
        var method = flags.Text(Keys.Method) ?? "adaptive";
        var repeats = Bench.RepeatsOf(flags);
        flags.ThrowIfAnyProblem();
        using var bench = new Bench();
        using Database database = flags.Text(Keys.Db) is { } db
            ? PostgresDatabase.FindOrCreate(db)
            : SqliteDatabase.FindOrCreate(bench.Folder);
        await using var host = await ActorHost.StartLocalAsync(database, Terminal.Logs);
        (string Name, Func<Task> Run, List<double> Rates, List<double> Cpu)[] ways =
        [
            ("posterior actor", () => TuneAsync(host.System, database, method, pairs), [], []),
            ("bare journal, batches of 100", () => WriteAsync(host.System, pairs, batch: 100), [], []),
            ("bare journal, batches of 1000", () => WriteAsync(host.System, pairs, batch: 1000), [], []),
        ];

        // The first round warms the code up, and is not counted.
        for (var round = 0; round <= repeats; round++)
        {
            foreach (var way in ways)
            {
                var clock = Stopwatch.StartNew();
                var cpu = Environment.CpuUsage.TotalTime;
                await way.Run();
                way.Rates.Add(pairs / clock.Elapsed.TotalSeconds);
                way.Cpu.Add((Environment.CpuUsage.TotalTime - cpu).TotalMicroseconds / pairs);
            }
        }

        string Share(List<double> rates, int of) =>
            Bench.Summary(rates.Zip(ways[of].Rates, (rate, bare) => rate / bare).Skip(1), "0.00");
        Bench.Print(
            [" ", "pairs/s", "to batches of 100", "to batches of 1000", "CPU a pair, µs"],
            ways.Select(way => new[]
            {
                way.Name, Bench.Summary(way.Rates.Skip(1), "0"), Share(way.Rates, of: 1), Share(way.Rates, of: 2),
                Bench.Summary(way.Cpu.Skip(1), "0"),
            }));
        return ExitCode.Done;
    }

    private static async Task TuneAsync(ActorSystem system, Database database, string method, int pairs)
    {
        var id = Guid.NewGuid().ToString("N");
        var spec = new TuneSpec
        {
            Name = id,
            Parameters = { Bench.Parameters(Parameters).Select(ParameterSpec.Of) },
            Pairs = pairs,
            Optimiser = new OptimiserSpec { Method = method },
        };
        await using var tune = new TuneHandle(
            system, new TuneCreated { Id = id, Spec = spec }, new StoredTune(database, id), Terminal.Log);
        await tune.AskAsync();
        var runners = Enumerable.Range(0, Runners)
            .Select(i => system.ActorOf(Props.Create(() => new InstantRunner(tune, $"runner {i}")))).ToList();
        while (!(await tune.AskAsync()).IsFinished)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(50));
        }

        foreach (var runner in runners)
        {
            system.Stop(runner);
        }
    }

    private static async Task WriteAsync(ActorSystem system, int pairs, int batch)
    {
        var values = Values.Of([.. Bench.Parameters(Parameters).Select(parameter => parameter.Start)]);
        var events = Enumerable.Range(1, batch)
            .Select(ticket => new PairPlayed { Ticket = ticket, Plus = values, Minus = values, W = 1 }).ToArray();
        var writer = system.ActorOf(Props.Create(() => new BareWriter()));
        for (var written = 0; written < pairs; written += batch)
        {
            await writer.Ask(events);
        }

        system.Stop(writer);
    }

    private sealed class InstantRunner : ReceiveActor, IWithTimers
    {
        private readonly RequestTickets _request;
        private long _held;

        public InstantRunner(TuneHandle tune, string name)
        {
            _request = new RequestTickets { Tune = tune.Id, Worker = name, Slots = 1 };
            Receive<RequestTickets>(request => tune.Actor.Tell(new RequestTickets(request) { Held = { _held } }));
            Receive<PairRecorded>(_ => { });
            Receive<Ticket>(ticket =>
            {
                _held = ticket.Number;
                var w = (ticket.Seed % 3) - 1;
                var pair = new PairPlayed { Ticket = ticket.Number, Plus = ticket.Plus, Minus = ticket.Minus, W = w };
                tune.Actor.Tell(new RecordPair { Tune = tune.Id, Worker = name, Pair = pair });
            });
        }

        public ITimerScheduler Timers { get; set; } = null!;

        protected override void PreStart() =>
            Timers.StartPeriodicTimer(nameof(RequestTickets), _request, TimeSpan.Zero, TimeSpan.FromSeconds(1));
    }

    private sealed class BareWriter : ReceivePersistentActor
    {
        public BareWriter() => Command<PairPlayed[]>(events => PersistAllAsync(events, written =>
        {
            if (ReferenceEquals(written, events[^1]))
            {
                Sender.Tell(Akka.Done.Instance);
            }
        }));

        public override string PersistenceId { get; } = Guid.NewGuid().ToString("N");
    }
}
