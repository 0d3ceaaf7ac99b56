using Bspsa.Planning.Settings;

namespace Bspsa.Cli.Commands;

internal static class DemoCommand
{
    private static readonly Setting[] FixedByTheDemo =
        [.. Keys.Program, Keys.ReferenceNps, Keys.Judge, Keys.Params, Keys.Param];

    public static readonly CommandDefinition Definition = new(
        "demo",
        "Tune the built-in sample engine from poor values, and verify the result. It takes about a minute",
        ["demo", "demo --dashboard"],
        null,
        [.. TuneCommand.Definition.Settings.Except(FixedByTheDemo)],
        invocation => TuneCommand.Definition.Run(
            invocation with { Operand = Path.Combine(AppContext.BaseDirectory, "demo", "demo.conf") }));
}
