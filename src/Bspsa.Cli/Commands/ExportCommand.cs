using Bspsa.Planning.Settings;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class ExportCommand
{
    private static readonly Setting Format = new("format", "FORMAT", $"One of {string.Join(", ", TuneExport.Formats)}. Default: csv");

    public static readonly CommandDefinition Definition = new(
        "export",
        "Print a tune's values, fit to paste into another tool or to start the next tune, or print its pairs",
        ["export demo --format uci", "export demo --format csv > next.csv"],
        Operand.TuneName,
        [Format, .. Keys.Store],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var format = invocation.Flags.Choice(Format, TuneExport.Formats) ?? "csv";
        using var database = Stores.Require(invocation.Flags);
        await using var output = new StreamWriter(Console.OpenStandardOutput());
        foreach (var piece in TuneExport.Write(new TuneCatalogue(database).Find(invocation.Name), format))
        {
            await output.WriteAsync(piece);
        }

        return ExitCode.Done;
    }
}
