using Bspsa.Cli.Display;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Settings;

namespace Bspsa.Cli.Commands;

internal static class InitCommand
{
    public static readonly CommandDefinition Definition = new(
        "init",
        "Write a commented tune file, and a parameter file of the engine's own options, in this folder",
        ["init --engine ./my-engine", "init --engine toga2 --param '*Margin' --name margins"],
        null,
        [
            Keys.Engine, Keys.EngineArg, Keys.Param with { Help = "List only the options that match; repeat for more" },
            Keys.Name with { Help = "The files are NAME.conf and NAME.csv. Default: the engine's" }, Keys.Timeout,
        ],
        Run);

    private static Task<ExitCode> Run(Invocation invocation)
    {
        var starter = StarterFiles.Plan(invocation.Flags, CancellationToken.None);
        InputException.ThrowIfAny(
            [
                .. starter.Files.Keys.Where(Path.Exists)
                    .Select(name => $"{name} already exists; move it away, or give another --name"),
            ]);
        foreach (var (name, text) in starter.Files)
        {
            File.WriteAllText(name, text);
        }

        Terminal.Remark(starter.Notes, []);
        Terminal.Say($"Wrote {starter.Name}.conf, and {starter.Name}.csv with {starter.Parameters} parameters.");
        Terminal.Say($"Delete the rows that you do not want tuned, and then run: bspsa tune {starter.Name}.conf");
        return Task.FromResult(ExitCode.Done);
    }
}
