using Bspsa.Cli.Display;
using Bspsa.Planning.Settings;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class StatusCommand
{
    public static readonly CommandDefinition Definition = new(
        "status",
        "Show a tune, or list them all. It works beside a running tune",
        ["status", "status demo --json"],
        Operand.TuneName with { IsRequired = false },
        [Terminal.JsonFlag, .. Keys.Store],
        RunAsync);

    private static Task<ExitCode> RunAsync(Invocation invocation)
    {
        using var database = Stores.Require(invocation.Flags);
        var catalogue = new TuneCatalogue(database);
        if (invocation.Operand is { } name)
        {
            var status = catalogue.Document(name);
            Terminal.Print(invocation.Flags, status, () => StatusText.Lines(status));
        }
        else
        {
            var tunes = catalogue.Names().Select(catalogue.Document).ToList();
            Terminal.Print(invocation.Flags, tunes, () => tunes is [var only] ? StatusText.Lines(only) : StatusText.List(tunes));
        }

        return Task.FromResult(ExitCode.Done);
    }
}
