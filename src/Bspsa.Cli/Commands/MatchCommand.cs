using Bspsa.Cli.Display;
using Bspsa.Cli.Running;
using Bspsa.Planning.Requests;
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
            MatchKeys.Plus, MatchKeys.Minus, MatchKeys.PlusParams, MatchKeys.MinusParams, .. Keys.Play,
            Keys.Concurrency, Terminal.JsonFlag,
        ],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        // The tune's seed would replay the openings that it learned from, and its PGN file is its own.
        var settings = invocation.WithTuneFile(Keys.Seed, Keys.Pgn, Keys.Param, Keys.Hours);
        var request = MatchRequest.Read(settings);
        await using var run = await LocalRun.StartAsync(database: null);
        var opened = await run.OpenAsync(request);
        await using var pgn = request.Changes.PgnPath is { } path ? PgnFile.Open(path) : null;
        var status = await run.PlayAsync(opened, pgn is null ? null : player => new PgnAppender(player, pgn));
        var match = MatchDocument.Of(status)!;
        Terminal.Print(settings, match, () => MatchText.Lines(match, "plus against minus"));
        return run.ExitCode;
    }
}
