using System.Text;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Web.Dashboard;

namespace Bspsa.Cli.Commands;

internal static class ReportCommand
{
    private static readonly Setting Out = new("out", "FILE.html", "Where to write it. Default: stdout, if redirected");

    public static readonly CommandDefinition Definition = new(
        "report",
        "Write the dashboard's view of a tune as one HTML file to share. It holds no path, host name or secret",
        ["report demo --out demo.html"],
        Operand.TuneName,
        [Out, .. ApiClient.Flags],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var path = invocation.Flags.Path(Out);
        invocation.Flags.ThrowIfAnyProblem();
        if (path is null && !Console.IsOutputRedirected)
        {
            throw new InputException("say where the report is to go: give --out FILE.html");
        }

        using var api = ApiClient.Named(invocation.Flags);
        var page = Encoding.UTF8.GetBytes(api is null ? FromStore(invocation) : await FromServerAsync(api, invocation));
        if (path is null)
        {
            await using var output = Console.OpenStandardOutput();
            await output.WriteAsync(page);
        }
        else
        {
            Save(path, page);
            Terminal.Say($"wrote {path}");
        }

        return ExitCode.Done;
    }

    private static string FromStore(Invocation invocation)
    {
        using var database = Stores.Require(invocation.Flags);
        return Page.Report(ReportDocument.Of(new TuneCatalogue(database), invocation.Name, workers: []));
    }

    private static async Task<string> FromServerAsync(ApiClient api, Invocation invocation)
    {
        using var answer = new MemoryStream();
        await api.CopyAsync(DashboardRoutes.ReportPathOf(invocation.Name), answer);
        var page = Encoding.UTF8.GetString(answer.ToArray());
        return page.StartsWith(Page.Opening, StringComparison.Ordinal)
            ? page
            : throw new RunFailedException("the server did not answer as bspsa does; check its address");
    }

    private static void Save(string path, byte[] page)
    {
        try
        {
            File.WriteAllBytes(path, page);
        }
        catch (Exception failure) when (failure is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            var why = failure is DirectoryNotFoundException ? "its folder does not exist"
                : Directory.Exists(path) ? "it is a folder"
                : "permission is denied";
            throw new InputException($"cannot write {path}: {why}. Give another --out.");
        }
    }
}
