using System.Diagnostics;
using Bspsa.Cli;
using Bspsa.Storage;

namespace Bspsa.Benchmarks;

/// <summary>How soon the list answers from a store of many finished tests, which are copies of one.</summary>
internal static class LongList
{
    private const int Tests = 2000;

    public static readonly CommandDefinition Definition = new(
        "list", $"status and the API's list, with {Tests} stored tests", [], null, [StartUp.New, Bench.Repeats],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var program = invocation.Flags.Path(StartUp.New) ?? Bench.Bspsa;
        var repeats = Bench.RepeatsOf(invocation.Flags);
        using var bench = new Bench();
        bench.Run(
            program, "test", "--name", "t", "--engine", Bench.TestEngine, "--base", Bench.TestEngine, "--depth", "1",
            "--sprt", "0,0.1", "--pairs", "600");
        using (var store = SqliteDatabase.FindOrCreate(bench.PathOf(".bspsa")))
        {
            store.Query(
                $"""
                CREATE TEMP TABLE copies AS WITH RECURSIVE c(
                    n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < {Tests - 1})
                    SELECT n FROM c;
                INSERT INTO bspsa_journal (persistence_id, sequence_number, created, deleted, identifier, manifest,
                    message)
                    SELECT 'copy-' || n, sequence_number, created + n, deleted, identifier, manifest, message
                    FROM copies, bspsa_journal;
                INSERT INTO bspsa_snapshots
                    SELECT 'copy-' || n, sequence_number, created, serializer_id, manifest, snapshot FROM copies,
                    bspsa_snapshots;
                """,
                _ => true);
        }

        using var daemon = new Daemon(bench, "--no-play");
        await daemon.StartAsync();
        (string Name, string[] Flags, string Query)[] lists =
        [
            ("the first page", [], ""),
            ("page 60", ["--page", "60"], "&skip=1475"),
            ("a text that none has", ["--filter", "absent"], "&filter=absent"),
            ("a verdict that none has", ["--state", "passed"], "&state=passed"),
        ];
        List<string[]> rows = [];
        foreach (var (name, flags, query) in lists)
        {
            var commands = new List<double>();
            var calls = new List<double>();
            while (calls.Count < repeats)
            {
                commands.Add(bench.Run([program, "status", .. flags]).Seconds);
                var clock = Stopwatch.StartNew();
                await daemon.GetAsync($"tunes?brief&count=26{query}");
                calls.Add(clock.Elapsed.TotalSeconds);
            }

            rows.Add([name, Bench.Summary(commands, "0.00"), Bench.Summary(calls, "0.00")]);
        }

        Bench.Print([" ", "status, s", "the API, s"], rows);
        return ExitCode.Done;
    }
}
