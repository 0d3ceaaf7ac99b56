using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Core;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class StatusCommand
{
    private static readonly TimeSpan PatienceForWorkers = TimeSpan.FromSeconds(2);

    public static readonly CommandDefinition Definition = new(
        "status",
        "Show a tune, or list them all. It works beside a running tune",
        ["status", "status demo --json"],
        Operand.TuneName with { IsRequired = false },
        [StatusText.All, Terminal.JsonFlag, .. ApiClient.Flags],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        using var api = ApiClient.Named(flags);
        using var database = api is null ? Stores.Require(flags) : null;
        if (invocation.Operand is { } name)
        {
            var status = database is null
                ? await api!.GetAsync<StatusDocument>(TuneRoutes.PathOf(name), CancellationToken.None)
                : await FromCoordinatorAsync(database, name) ?? new TuneCatalogue(database).Document(name);
            Terminal.Print(flags, status, () => StatusText.Lines(status, flags));
        }
        else
        {
            var tunes = database is null
                ? await api!.GetAsync<IReadOnlyList<StatusDocument>>("api/tunes", CancellationToken.None)
                : new TuneCatalogue(database).Documents();
            Terminal.Print(flags, tunes, () => tunes switch
            {
                [] => ["There are no tunes yet."],
                [var only] => StatusText.Lines(only, flags),
                _ => StatusText.List(tunes),
            });
        }

        return ExitCode.Done;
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
