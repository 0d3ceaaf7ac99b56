using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Storage;

namespace Bspsa.Cli.Commands;

internal static class DemoCommand
{
    private static readonly Setting[] FixedByTheDemo =
        [.. Keys.Program, Keys.ReferenceNps, Keys.Judge, Keys.Params, Keys.Param, Keys.Numbers, Keys.Hold];

    public static readonly CommandDefinition Definition = new(
        "demo",
        "Tune the built-in sample engine from poor values, and verify the result. It takes about a minute",
        ["demo", "demo --dashboard"],
        null,
        [.. TuneCommand.Definition.Settings.Except(FixedByTheDemo)],
        RunAsync);

    private static Task<ExitCode> RunAsync(Invocation invocation)
    {
        var demo = new Invocation(Path.Combine(AppContext.BaseDirectory, "demo", "demo.conf"), invocation.Flags);
        var settings = demo.WithTuneFile();
        using (var store = Stores.Find(settings))
        {
            // Another version's demo may have had other parameters, and keeps them.
            if (store is not null && new StoredTune(store, TuneName.Read(settings)).Journal.LastNumber() > 0)
            {
                settings.Remove(Keys.Params);
            }
        }

        return TuneCommand.Definition.Run(new Invocation(null, settings));
    }
}
