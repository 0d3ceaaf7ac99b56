using System.Diagnostics;
using Bspsa.Cli;
using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Planning.Settings;
using Bspsa.Storage;

namespace Bspsa.Benchmarks;

/// <summary>Two coordinators on PostgreSQL: what they cost at rest, and how soon one takes the other's place.</summary>
internal static class Standby
{
    public static readonly CommandDefinition Definition = new(
        "standby",
        "Kills the active one of two coordinators, on an empty PostgreSQL database",
        [],
        null,
        [Keys.Db, StartUp.New, Bench.Repeats],
        RunAsync);

    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(45);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        var db = flags.Text(Keys.Db) ?? throw new InputException("give --db");
        var program = flags.Path(StartUp.New) ?? Bench.Bspsa;
        using var bench = new Bench();
        List<Process> nodes = [];
        async Task StartAsync(string until)
        {
            nodes.Add(bench.Start(program, "serve", "--db", db, "--listen", "0", "--concurrency", "1"));
            await Daemon.UntilItSaysAsync(nodes[^1], until);
        }

        try
        {
            await StartAsync("is active");
            File.WriteAllText(bench.PathOf("p.csv"), ParameterFile.Write(Bench.Parameters(5)));
            var judge = $"\"{Bench.TestEngine}\" judge delay=50";
            bench.Run(program, "submit", "--db", db, "--name", "t", "--judge", judge, "--params", "p.csv", "--pairs",
                "1000000");
            bench.Run(program, "pause", "t", "--db", db);
            await StartAsync("stands by");
            await Task.Delay(Rest);
            var before = nodes.ConvertAll(Cpu);
            await Task.Delay(Rest);
            var idle = nodes.Zip(before, (node, earlier) => $"{100 * (Cpu(node) - earlier) / Rest:0.00}").ToList();
            bench.Run(program, "resume", "t", "--db", db);

            using var store = PostgresDatabase.Find(db)!;
            long Last(string manifest) => store.Query(
                "SELECT COALESCE(MAX(ordering), 0) FROM bspsa_journal WHERE manifest = @p0", row =>
                    row.GetInt64(0), manifest)[0];
            List<double> times = [];
            while (times.Count < Bench.RepeatsOf(flags))
            {
                await Task.Delay(TimeSpan.FromSeconds(8 + Random.Shared.NextDouble()));
                var claim = Last("writer-claimed");
                nodes[0].Kill();
                nodes.RemoveAt(0);
                times.Add((await Daemon.UntilAsync(
                    () => Last("writer-claimed") is var now && now > claim && Last("pair-played") > now)).TotalSeconds);
                await StartAsync("stands by");
            }

            Bench.Print(
                ["idle active, % of a core", "idle standby", "from the kill to a pair, s"],
                [[.. idle, Bench.Summary(times, "0.0")]]);
            return ExitCode.Done;
        }
        finally
        {
            foreach (var node in nodes)
            {
                node.Kill();
            }
        }
    }

    private static TimeSpan Cpu(Process node)
    {
        node.Refresh();
        return node.TotalProcessorTime;
    }
}
