using Bspsa.Cli.Display;
using Bspsa.Cli.Running;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class TuneCommand
{
    public static readonly CommandDefinition Definition = new(
        "tune",
        "Tune parameters on this machine. Run it again to resume",
        [
            "tune --engine ./my-engine --param 'Futility*' --tc 10+0.1 --pairs 20000",
            "tune config/demo.conf",
            "tune --name demo --pairs 5000        (extend a stored tune)",
        ],
        Operand.TuneFile,
        [.. Keys.Tune, Keys.Concurrency, .. Keys.Store],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var settings = invocation.WithTuneFile();
        var name = TuneName.Read(settings);
        using var run = new JournalledRun(settings, name, stored => TunePlanner.Tune(settings, name, stored, CancellationToken.None));
        using var signals = new StopSignals();
        var status = await run.RunAsync(signals);
        Console.WriteLine(string.Join('\n', StatusText.Lines(StatusDocument.Of(status))));
        if (!status.IsFinished || !run.Plan.Spec.VerifyAtEnd || signals.ExitCode != ExitCode.Done)
        {
            return signals.ExitCode;
        }

        // The budget was the tune's; its verification has its own.
        settings.Remove(Keys.Pairs);
        return await VerifyCommand.RunHereAsync(status, settings, signals);
    }
}
