using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class ExportCommand
{
    public static readonly Setting BestGuess = new(
        "best-guess", null, "For a tune that has found nothing: its best guess, and not the start values");

    private static readonly Setting Format = new(
        "format", "FORMAT", $"One of {string.Join(", ", TuneExport.Formats)}. Default: csv");

    public static readonly CommandDefinition Definition = new(
        "export",
        "Print a tune's values, fit to paste into another tool or to start the next tune, or print its pairs",
        ["export demo --format uci", "export demo --format csv > next.csv"],
        Operand.TuneName,
        [Format, BestGuess, .. ApiClient.Flags],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var format = invocation.Flags.Choice(Format, TuneExport.Formats) ?? "csv";
        var wantsBestGuess = invocation.Flags.Switch(BestGuess);
        invocation.Flags.ThrowIfAnyProblem();
        await using var output = Console.OpenStandardOutput();
        using var api = ApiClient.Named(invocation.Flags);
        if (api is null)
        {
            using var database = Stores.Require(invocation.Flags);
            await using var text = new StreamWriter(output, leaveOpen: true, bufferSize: 1 << 15);
            var catalogue = new TuneCatalogue(database);
            foreach (var piece in TuneExport.Write(catalogue, invocation.Name, format, wantsBestGuess))
            {
                text.Write(piece);
            }

            Terminal.Remark(TuneExport.Note(catalogue, invocation.Name, format) is { } note ? [note] : [], []);
        }
        else
        {
            var query = wantsBestGuess ? $"format={format}&best-guess=true" : $"format={format}";
            await api.CopyAsync($"{TuneRoutes.PathOf(invocation.Name)}/export?{query}", output);
        }

        // OpenBench's form takes no final line break, but a prompt needs one.
        if (format == "openbench" && !Console.IsOutputRedirected)
        {
            Console.WriteLine();
        }

        return ExitCode.Done;
    }
}
