using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class StatusCommand
{
    private const int PageLength = 25;

    private static readonly Setting Filter = new(
        "filter", "TEXT", "List only those with this in their name, method, branch, commit or subject");

    private static readonly Setting State =
        new("state", "STATE", "List only those in this state, or with this verdict");

    private static readonly Setting Page =
        new("page", "N", $"Which {PageLength} to list. Default: 1, or all with --json");

    private static readonly Setting Watch = new(
        "watch", null, "Show it again whenever it changes, until it has ended or you press Ctrl-C");

    private static readonly string[] States =
    [
        "queued", "building", "running", "paused", "stopped", "finished", "cancelled", "failed", "passed", "stronger",
        "weaker", "inconclusive",
    ];

    private static readonly TimeSpan PatienceForWorkers = TimeSpan.FromSeconds(2);

    /// <summary>The store may be written by any process, none of which tells us.</summary>
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);

    public static readonly CommandDefinition Definition = new(
        "status",
        "Show a tune or a test, or list them: those under way, and then the newest",
        ["status", "status --filter lmr --state passed", "status demo --json"],
        Operand.TuneName with { IsRequired = false },
        [StatusText.All, Filter, State, Page, Watch, Terminal.JsonFlag, .. ApiClient.Flags],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        using var api = ApiClient.Named(flags);
        using var database = api is null ? Stores.Require(flags) : null;
        var isWatched = flags.Switch(Watch);
        var redraws = isWatched && Terminal.IsLive && !Console.IsOutputRedirected;
        var shown = "";
        while (true)
        {
            var status = invocation.Operand is { } name ? await ReadAsync(name, database, api) : null;
            var text = status is null
                ? await ListAsync(flags, database, api)
                : Terminal.Format(flags, status, () => StatusText.Lines(status, flags));
            if (text != shown)
            {
                Show(text, redraws);
                shown = text;
            }

            if (!isWatched || status is { HasEnded: true, IsUnderWay: false })
            {
                return ExitCode.Done;
            }

            await Task.Delay(BetweenLooks);
        }
    }

    private static void Show(string text, bool redraws)
    {
        if (redraws)
        {
            Terminal.Screen.Clear(home: true);
        }

        Console.WriteLine(text);
    }

    private static async Task<StatusDocument> ReadAsync(string name, Database? database, ApiClient? api) =>
        database is null
            ? await api!.GetAsync<StatusDocument>(TuneRoutes.PathOf(name), CancellationToken.None)
            : await FromCoordinatorAsync(database, name) ?? new TuneCatalogue(database).Document(name);

    private static async Task<string> ListAsync(GivenSettings flags, Database? database, ApiClient? api)
    {
        var page = flags.Whole(Page, 1, 1_000_000) ?? (flags.Switch(Terminal.JsonFlag) ? (int?)null : 1);
        var query = new TuneQuery(flags.Text(Filter) ?? "", flags.Choice(State, States) ?? "");
        flags.ThrowIfAnyProblem();

        // One more than is shown says whether there is another page.
        query = page is null ? query : query with { Skip = (page.Value - 1) * PageLength, Count = PageLength + 1 };
        var tunes = database is not null
            ? new TuneCatalogue(database).Documents(query)
            : await api!.GetAsync<IReadOnlyList<StatusDocument>>(
                $"api/tunes?filter={Uri.EscapeDataString(query.Text)}&state={query.State}"
                + $"&skip={query.Skip}&count={query.Count}",
                CancellationToken.None);
        var isWhole = query is { Text: "", State: "", Skip: 0 };
        return Terminal.Format(flags, page is null ? tunes : tunes.Take(PageLength), () => tunes switch
        {
            [] => [isWhole ? "There are no tunes yet." : "None fits."],
            [var only] when isWhole => StatusText.Lines(only, flags),
            { Count: > PageLength } => [.. StatusText.List(tunes.Take(PageLength)), $"--page {page + 1} lists more."],
            _ => StatusText.List(tunes),
        });
    }

    /// <summary>
    /// Only a coordinator knows its workers. The store knows the rest, so we do without if it is slow.
    /// </summary>
    private static async Task<StatusDocument?> FromCoordinatorAsync(Database database, string name)
    {
        try
        {
            using var api = ApiClient.Serving(database);
            using var patience = new CancellationTokenSource(PatienceForWorkers);
            return api is null ? null : await api.GetAsync<StatusDocument>(TuneRoutes.PathOf(name), patience.Token);
        }
        catch (Exception failure) when (failure is RunFailedException or InputException
            or OperationCanceledException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
