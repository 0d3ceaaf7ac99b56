using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Tunes;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class VerifyCommand
{
    public static readonly CommandDefinition Definition = new(
        "verify",
        "Play a tune's values against its start values, and say which are stronger. Run it again to resume",
        ["verify demo", "verify demo --pairs 2000", "verify demo --sprt 0,2"],
        Operand.TuneName,
        [
            Keys.Pairs with
            {
                Help = "Play this many pairs; with --sprt, at most this many. "
                    + "Default: --sprt 0,5, for at most the tune's budget",
            },
            Keys.Sprt, Keys.Concurrency, Keys.AcceptChangedFiles, Terminal.JsonFlag, .. ApiClient.Flags,
        ],
        RunAsync);

    public static void Print(TuneStatus verification, GivenSettings settings)
    {
        var match = MatchDocument.Of(verification)!;
        Terminal.Print(settings, match, () => MatchText.Lines(match, "verification"));
    }

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        using var named = ApiClient.Named(flags);
        using var database = named is null ? Stores.Require(flags) : null;
        using var api = named ?? ApiClient.Serving(database!);
        if (api is not null)
        {
            var name = await PrefixQuestion.AskAsync("Verify", invocation.Name, api);
            return await RemoteMatch.RunAsync(api, TuneAction.Verify, name, flags);
        }

        var tune = new TuneCatalogue(database!).Status(invocation.Name);
        PrefixQuestion.Ask("Verify", invocation.Name, tune.Spec.Name);
        var request = VerifyRequest.Read(tune, flags);
        await using var run = await LocalRun.StartAsync(database);
        Print(await run.RunAsync(request), flags);
        return run.ExitCode;
    }
}
