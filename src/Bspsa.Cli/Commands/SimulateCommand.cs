using Bspsa.Cli.Display;
using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Simulation;

namespace Bspsa.Cli.Commands;

internal static class SimulateCommand
{
    private const int MostRounds = 1000;

    private static readonly Setting Landscape = new(
        "landscape", "NAME", $"One of {string.Join(", ", Landscapes.Names)}");
    private static readonly Setting Table = new(
        "paper-table", null, "Repeat the paper's whole table, beside the published values");
    private static readonly Setting Dimensions = new(
        "dimensions", "N", "How many parameters. Default: the landscape's");
    private static readonly Setting Runs = new("runs", "N", "How many tunes to average. Default: 50");
    private static readonly Setting CEnd = new(
        "c-end", "X", "The last perturbation. Default: the landscape's, or the method's");
    private static readonly Setting REnd = new("r-end", "X", "SPSA's last learning rate");
    private static readonly Setting InFlight = new(
        "in-flight", "N", "How many pairs are being played at once. Default: 1");
    private static readonly Setting Duels = new(
        "duels", "N", "Hold each duel for many pairs, so that there are N for each parameter. Default: one for a pair");
    private static readonly Setting Rounds = new(
        "rounds", "N", "Also test each tune as `improve` does, and extend it until it passes or has had N rounds");
    private static readonly Setting Shift = new("shift", "X", "Added to every start, bound and optimum");

    private static readonly Setting[] OfOneLandscape =
    [
        Landscape, Dimensions, Keys.Method with { Help = "adaptive, bspsa, bspsas or spsa. Default: adaptive" },
        Keys.Pairs with { Help = "Each tune's budget. Default: the landscape's" }, Runs, CEnd, REnd, Keys.Tau, InFlight,
        Duels, Rounds, Shift,
    ];

    public static readonly CommandDefinition Definition = new(
        "simulate",
        "Run a method on a simulated landscape whose truth is known, and say how much Elo it gains",
        ["simulate --landscape typical --method adaptive", "simulate --paper-table"],
        null,
        [
            .. OfOneLandscape, Table, Keys.Seed with { Help = "Fixes every random choice. Default: 1" },
            Terminal.JsonFlag,
        ],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        var seed = flags.Whole(Keys.Seed, 0UL, ulong.MaxValue) ?? 1;
        if (flags.Switch(Table))
        {
            foreach (var given in OfOneLandscape.Select(flags.One).OfType<Given>())
            {
                flags.Complain(given, "cannot go with --paper-table, whose settings are the paper's");
            }

            flags.ThrowIfAnyProblem();
            var cells = await ProgressView.CountingAsync(
                "runs", PaperTable.TotalRuns, step => PaperTable.Run(seed, step, CancellationToken.None));
            Terminal.Print(flags, cells, () => Lines(cells));
        }
        else
        {
            var settings = Read(flags, seed);
            var result = await ProgressView.CountingAsync(
                "runs", settings.Runs, step => Simulator.Run(settings, step, CancellationToken.None));
            Terminal.Print(flags, result, () => Lines(settings, result));
        }

        return ExitCode.Done;
    }

    private static SimulationSettings Read(GivenSettings flags, ulong seed)
    {
        if (!flags.Has(Landscape))
        {
            flags.Complain($"give --paper-table, or --landscape with one of {string.Join(", ", Landscapes.Names)}");
        }

        var settings = new SimulationSettings(
            flags.Choice(Landscape, Landscapes.Names) ?? "",
            Enum.Parse<Method>(
                flags.Choice(Keys.Method, TuneRequest.Methods) ?? nameof(Method.Adaptive), ignoreCase: true))
        {
            Seed = seed,
            Dimensions = flags.Whole(Dimensions, 1, Simulator.MostDimensions),
            Pairs = flags.Whole(Keys.Pairs, 1, Budget.MostPairs),
            Runs = flags.Whole(Runs, 1, Simulator.MostRuns) ?? PaperTable.Runs,
            CEnd = flags.Number(CEnd, 1e-12, 1e12),
            REnd = flags.Number(REnd, 1e-12, 1e12),
            Tau = flags.Number(Keys.Tau, 1e-12, 1e12),
            InFlight = flags.Whole(InFlight, 1, 10_000_000) ?? 1,
            DuelsPerParameter = flags.Whole(Duels, 1, int.MaxValue),
            Rounds = flags.Whole(Rounds, 1, MostRounds),
            Shift = flags.Number(Shift, -Simulator.LargestShift, Simulator.LargestShift) ?? 0,
        };
        flags.ThrowIfAnyProblem();
        return settings;
    }

    private static IEnumerable<string> Lines(SimulationSettings settings, SimulationResult result)
    {
        (string What, double? Share)[] shares =
        [
            ("95% intervals that held the optimum", result.OptimumCoverage),
            ("the same, for parameters said to matter", result.MattersCoverage),
            ("95% intervals that held the gain", result.GainCoverage),
            ("dead parameters that ended at their start", result.DeadAtStartShare),
            ("runs that moved a value", result.MovedShare),
            ("improvements that passed", result.PassedShare),
            ("runs that found the better basin", result.BetterBasinShare),
        ];
        var hold = result.PairsPerDuel > 1 ? $" in duels of {result.PairsPerDuel}" : "";
        return
        [
            $"{settings.Landscape}, {NameOf(settings.Method)}: {result.Dimensions} parameters, "
            + $"{result.Pairs} pairs{hold}, {result.Runs} runs",
            $"Elo lost at the start: {result.StartLoss:0.#####}",
            $"Elo gained: {result.GainMean:0.00000}, with a standard deviation of {result.GainSd:0.00000} between runs",
            $"Elo left: {result.LeftMean:0.00000}",
            .. result.LeftByGuessMean is { } left && result.MovedShare < 1
                ? new[] { $"Elo left if those that found nothing took their best guess: {left:0.00000}" }
                : [],
            .. result.ForgoneMean is { } forgone
                ? new[] { $"Elo given up to leave values at their start: {forgone:0.00000}" }
                : [],
            .. result.StatedGainMean is { } stated
                ? new[] { $"Elo stated: {stated:0.000}, in an interval {result.GainWidthMean:0.000} wide" }
                : [],
            .. shares.Where(share => share.Share is not null)
                .Select(share => $"{share.What}: {100 * share.Share:0.0}%"),
            .. result.ForecastMean is { } forecast
                ? new[] { $"Elo forecast halfway: {forecast:0.000}, and then gained: {result.LaterGainMean:0.000}" }
                : [],
        ];
    }

    private static IEnumerable<string> Lines(IReadOnlyList<PaperCell> cells) => TextTable.Lines(
        ["method ", "parameters", "gain", "sd", "paper's gain", "paper's sd", "standard errors apart"],
        [
            .. cells.Select(cell => new[]
            {
                NameOf(cell.Method), $"{cell.Dimensions}", $"{cell.GainMean:0.00000}", $"{cell.GainSd:0.00000}",
                $"{cell.PublishedMean:0.00000}", $"{cell.PublishedSd:0.00000}", Words.Signed(cell.StandardErrors),
            }),
        ]);

    private static string NameOf(Method method) => method.ToString().ToLowerInvariant();
}
