using Bspsa.Cli.Display;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Settings;

namespace Bspsa.Cli.Commands;

internal static class InitCommand
{
    private static readonly Setting Snippet = new(
        "snippet", "c|cpp|rust|csharp", "Print a file that gives options to an engine that has none yet");

    private static readonly Dictionary<string, string> SnippetFiles = new()
    {
        ["c"] = "tune.h",
        ["cpp"] = "tune.hpp",
        ["rust"] = "tune.rs",
        ["csharp"] = "Tune.cs.txt",
    };

    public static readonly CommandDefinition Definition = new(
        "init",
        "Write a commented tune file, and a parameter file of the engine's options or numbers, in this folder",
        [
            "init --repo . --numbers src/search.c", "init --engine toga2 --param '*Margin' --name margins",
            "init --snippet cpp > src/tune.hpp",
        ],
        null,
        [
            .. Keys.Program, Keys.Param with { Help = "List only the options that match; repeat for more" },
            Keys.Numbers with { Help = "With --repo: list the plain numbers in this source file, or on these lines" },
            Keys.NoCheck with { Help = "List the numbers as they are found, with no build and no screening" },
            Keys.Name with { Help = "The files are NAME.conf and NAME.csv. Default: the engine's" }, Keys.Timeout,
            Snippet with { Group = Keys.Engine.Group },
        ],
        Run);

    private static Task<ExitCode> Run(Invocation invocation)
    {
        var language = invocation.Flags.Choice(Snippet, [.. SnippetFiles.Keys]);
        invocation.Flags.ThrowIfAnyProblem();
        if (language is not null)
        {
            using var file = typeof(InitCommand).Assembly.GetManifestResourceStream(SnippetFiles[language])!;
            using var text = new StreamReader(file);
            Console.Write(text.ReadToEnd());
            return Task.FromResult(ExitCode.Done);
        }

        var starter = StarterFiles.Plan(invocation.WithTuneFile(), new PlanningContext(Terminal.Say));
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
