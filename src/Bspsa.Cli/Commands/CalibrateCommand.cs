using Bspsa.Cli.Display;
using Bspsa.Cli.Running;
using Bspsa.Core;
using Bspsa.Core.Calibrating;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli.Commands;

internal static class CalibrateCommand
{
    private const long DefaultTunePairs = 20_000;

    private static readonly Setting TunePairs = new(
        "tune-pairs",
        "N",
        $"The budget that SPSA's r_end is worked out for. Default: the tune file's, or {DefaultTunePairs}");

    public static readonly CommandDefinition Definition = new(
        "calibrate",
        "Estimate each parameter's Elo(100) and distance from its optimum, and print a parameter file. Run "
        + "it again to resume",
        ["calibrate config/toga.conf --pairs 500 > calibrated.csv"],
        Operand.TuneFile,
        [
            Keys.Name with { Help = "The name to store it under. Default: the tune's, with -calibration" },
            Keys.Pairs with { Help = $"The budget, in pairs of games. Default: {CalibrationRequest.DefaultPairs}" },
            .. Keys.Play.Except([Keys.Pairs]), Keys.Param, TunePairs, Keys.AcceptChangedFiles, Keys.Concurrency,
            .. Keys.Check, .. Keys.Store,
        ],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        // A tune file's name, budget and PGN file are those of the tune that follows.
        var file = invocation.Operand is { } path ? GivenSettings.FromFile(path, Keys.All) : new GivenSettings();
        var tunePairs = invocation.Flags.Whole(TunePairs, 1, Budget.MostPairs)
            ?? file.Whole(Keys.Pairs, 1, Budget.MostPairs);
        file.Remove(Keys.Pairs, Keys.Hours, Keys.Pgn);
        var settings = file.OverriddenBy(invocation.Flags);
        FolderDefaults.AddAll(settings, invocation.Taken.Except([Keys.Pairs, Keys.Hours, Keys.Pgn]));
        var name = TuneName.Read(settings) + (invocation.Flags.Has(Keys.Name) ? "" : "-calibration");
        using var database = Stores.Named(settings);
        var request = CalibrationRequest.Read(settings, name);
        await using var run = await LocalRun.StartAsync(database);
        if (await run.RunAsync(request) is { IsFinished: true, Calibration: { } found, Spec: var spec })
        {
            Terminal.Say(string.Join('\n', Findings(found)));
            var rows = found.Zip(spec.Parameters, (one, given) =>
                ListedParameter.Of(Rounded(one, tunePairs ?? DefaultTunePairs), given.Choices, isHeld: false));
            Console.Write(ParameterFile.Write(
                spec.WithHeld(rows, held => ListedParameter.Of(held.ToParameter(), held.Choices, isHeld: true))));
        }

        return run.ExitCode;
    }

    private static Parameter Rounded(ParameterCalibration found, long tunePairs)
    {
        static double? Short(double? value) =>
            value is { } number && Numbers.TryParse($"{number:G3}", out var rounded) ? rounded : value;
        var suggested = found.Suggested;
        return suggested with
        {
            CEnd = Short(suggested.CEnd),
            REnd = Short(found.REnd(tunePairs)),
            S1 = Short(suggested.S1),
            Sigma = Short(suggested.Sigma),
        };
    }

    private static IEnumerable<string> Findings(IReadOnlyList<ParameterCalibration> found)
    {
        var unclear = found.Count(one => !one.IsConclusive);
        return
        [
            .. FindingsTable.Lines([.. found.Select(CalibrationDocument.Of)]),
            .. unclear == 0 ? [] : new[]
            {
                $"The games were too few to tell for {unclear} of {found.Count} parameters, so the file has "
                + "cautious values for those. A larger --pairs goes on from here.",
            },
        ];
    }
}
