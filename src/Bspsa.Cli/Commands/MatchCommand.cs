using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Cli.Running;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Bspsa.Storage;

namespace Bspsa.Cli.Commands;

internal static class MatchCommand
{
    public static readonly CommandDefinition Definition = new(
        "match",
        "Play two sets of values against each other. Values not given are the engine's defaults. Nothing is stored",
        [
            "match --engine toga2 --depth 3 --plus Material=160 --pairs 200",
            "match config/toga.conf --plus-params tuned.csv --pairs 300 --json",
        ],
        Operand.TuneFile,
        [
            MatchPlanner.Plus, MatchPlanner.Minus, MatchPlanner.PlusParams, MatchPlanner.MinusParams, .. Keys.Play,
            Keys.Concurrency, Terminal.JsonFlag,
        ],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        // The tune's seed would replay the openings that it learned from, and its PGN file is its own.
        var settings = invocation.WithTuneFile(Keys.Seed, Keys.Pgn, Keys.Param, Keys.Hours);
        var givenConcurrency = PlayPlan.ReadConcurrency(settings);
        var plan = MatchPlanner.Plan(settings, CancellationToken.None);
        var concurrency = givenConcurrency ?? plan.DefaultConcurrency;
        await using var pgn = plan.Spec.PgnPath.Length > 0 ? PgnFile.Open(plan.Spec.PgnPath) : null;
        using var signals = new StopSignals();
        var run = new LocalRun(plan, concurrency, new QueueBoard())
        {
            Wrap = player => pgn is null ? player : new PgnAppender(player, pgn),
        };
        var match = MatchDocument.Of(await run.RunAsync(database: null, pairsDone: 0, signals))!;
        Terminal.Print(settings, match, () => MatchText.Lines(match, "plus against minus"));
        return signals.ExitCode;
    }
}
