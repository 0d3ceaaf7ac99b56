using Bspsa.Cli.Display;
using Bspsa.Cli.Running;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli.Commands;

internal static class TuneCommand
{
    public static readonly CommandDefinition Definition = new(
        "tune",
        "Tune parameters on this machine. Run it again to resume",
        [
            "tune --repo . --numbers src/search.c --tc 8+0.08 --hours 8",
            "tune --engine ./my-engine --param 'Futility*' --tc 10+0.1 --pairs 20000",
            "tune config/toga.conf --dashboard --verify",
            "tune --name toga --pairs 5000        (extend a stored tune)",
        ],
        Operand.TuneFile,
        [.. Keys.Tune, Keys.Concurrency, StatusText.All, .. LocalDashboard.Flags, .. Keys.Store],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var settings = invocation.WithTuneFile();
        var dashboard = new LocalDashboard(settings);
        using var database = Stores.Named(settings);
        var request = TuneRequest.Read(settings, TuneName.Read(settings));

        await using var run = await LocalRun.StartAsync(database);
        var tune = await run.OpenAsync(request);
        await using var web = await dashboard.StartAsync(run.Board, database);
        var status = await run.PlayAsync(tune);
        Console.WriteLine(string.Join('\n', StatusText.Lines(StatusDocument.Of(status), settings)));
        if (VerifyRequest.Owed(status) is not null && run.ExitCode == ExitCode.Done)
        {
            VerifyCommand.Print(await run.RunAsync(VerifyRequest.Usual(status, request.Changes)), settings);
        }

        return run.ExitCode;
    }
}
