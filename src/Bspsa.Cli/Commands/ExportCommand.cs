using Bspsa.Cli.Remote;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class ExportCommand
{
    private static readonly Setting Format = new(
        "format", "FORMAT", $"One of {string.Join(", ", TuneExport.Formats)}. Default: csv");

    public static readonly CommandDefinition Definition = new(
        "export",
        "Print a tune's values, fit to paste into another tool or to start the next tune, or print its pairs",
        ["export demo --format uci", "export demo --format csv > next.csv"],
        Operand.TuneName,
        [Format, .. ApiClient.Flags],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var format = invocation.Flags.Choice(Format, TuneExport.Formats) ?? "csv";
        invocation.Flags.ThrowIfAnyProblem();
        await using var output = Console.OpenStandardOutput();
        using var api = ApiClient.Named(invocation.Flags);
        if (api is null)
        {
            using var database = Stores.Require(invocation.Flags);
            await using var text = new StreamWriter(output, leaveOpen: true, bufferSize: 1 << 15);
            foreach (var piece in TuneExport.Write(new TuneCatalogue(database), invocation.Name, format))
            {
                text.Write(piece);
            }
        }
        else
        {
            await api.CopyAsync($"{TuneRoutes.PathOf(invocation.Name)}/export?format={format}", output);
        }

        // OpenBench's form takes no final line break, but a prompt needs one.
        if (format == "openbench" && !Console.IsOutputRedirected)
        {
            Console.WriteLine();
        }

        return ExitCode.Done;
    }
}
