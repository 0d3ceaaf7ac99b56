using System.Globalization;
using Bspsa.Actors.Dispatching;
using Bspsa.Actors.Hosting;
using Bspsa.Core;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bspsa.Web.Api;

/// <summary>The routes under <c>/api</c>. Reads come from the store, so a standby answers them too.</summary>
internal sealed class TuneRoutes(TuneCatalogue catalogue, QueueBoard board, OrderReader orders, StatusStream stream)
{
    /// <summary>It says what an export's format has had to change.</summary>
    public const string NoteHeader = "Bspsa-Note";

    public static string PathOf(string name) => $"api/tunes/{Uri.EscapeDataString(name)}";

    public static string PathOf(TuneAction action, string name) => action switch
    {
        TuneAction.Submit => "api/tunes",
        TuneAction.Test => "api/tests",
        TuneAction.Improve => "api/improvements",
        _ => $"{PathOf(name)}/{action.ToString().ToLowerInvariant()}",
    };

    public static string NameIn(HttpContext http) => (string)http.GetRouteValue("name")!;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/node", async http =>
            await Answer(http, new NodeDocument(board.Role, (await board.WorkersAsync()).Names)));
        routes.MapGet("/api/machines", async http =>
            await Answer(http, (await board.WorkersAsync()).Machines.Select(MachineDocument.Of)));
        routes.MapGet("/api/settings", http => Answer(http, EarlierSettings.Of(catalogue, http.Request.Query)));
        routes.MapGet("/api/tunes", ListAsync);
        routes.MapGet("/api/tunes/{name}", StatusAsync);
        routes.MapGet("/api/tunes/{name}/paths", PathsAsync);
        routes.MapGet("/api/tunes/{name}/export", ExportAsync);
        foreach (var action in Enum.GetValues<TuneAction>())
        {
            var path = Begins(action) ? $"/{PathOf(action, name: "")}" : $"/api/tunes/{{name}}/{action}";
            routes.MapPost(path, http => ChangeAsync(http, action));
        }
    }

    private static bool Begins(TuneAction action) =>
        action is TuneAction.Submit or TuneAction.Test or TuneAction.Improve;

    private static Task Answer<T>(HttpContext http, T document) =>
        http.Response.WriteAsJsonAsync(document, Json.Compact, http.RequestAborted);

    private async Task<StatusDocument> DocumentAsync(string name)
    {
        var tune = catalogue.Document(name);
        var workers = await board.WorkersAsync();
        return Attended(tune, workers).With(workers.Views);
    }

    private StatusDocument Attended(StatusDocument tune, Dispatcher.Workers workers) =>
        board is { IsCoordinator: true, IsStandby: false } && IsOpenHere(tune) ? tune.PlayedBy(workers.Views) : tune;

    /// <summary>Another process may be running a tune of the same store.</summary>
    private bool IsOpenHere(StatusDocument tune) =>
        new[] { tune.Name, tune.Verification?.Name, tune.Improvement?.Test?.Name, tune.Improvement?.LongerTest?.Name }
            .Any(name => name is not null && board.StatusOf(name) is not null);

    private async Task StatusAsync(HttpContext http)
    {
        if (http.Request.Query.ContainsKey("follow"))
        {
            var name = catalogue.Find(NameIn(http)).Name;
            await stream.WriteAsync(http, name, () => DocumentAsync(name));
        }
        else
        {
            await Answer(http, await DocumentAsync(NameIn(http)));
        }
    }

    private async Task ListAsync(HttpContext http)
    {
        var query = http.Request.Query;
        int Count(string key, int otherwise) => !query.TryGetValue(key, out var text) ? otherwise
            : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count
            : throw new InputException($"{key} must be a whole number, such as 25");
        var listed = catalogue.Documents(
            new TuneQuery($"{query["filter"]}", $"{query["state"]}", Count("skip", 0), Count("count", int.MaxValue)));
        var workers = await board.WorkersAsync();
        var tunes = listed.Select(tune => Attended(tune, workers));
        await Answer(http, query.ContainsKey("brief") ? tunes.Select(tune => tune with { Parameters = [] }) : tunes);
    }

    private Task PathsAsync(HttpContext http)
    {
        var status = catalogue.Charted(NameIn(http));
        var count = status.Spec.Parameters.Count;
        var places = !http.Request.Query.TryGetValue("parameters", out var list)
            ? Enumerable.Range(0, count)
            : list.ToString().Split(',', StringSplitOptions.RemoveEmptyEntries).Select(text =>
                int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var place) && place < count
                    ? place
                    : throw new InputException($"parameters must be places from 0 to {count - 1}, such as 0,1,2"));
        return Answer(http, PathsDocument.Of(status, places));
    }

    private async Task ExportAsync(HttpContext http)
    {
        var query = http.Request.Query;
        var format = query["format"].FirstOrDefault() ?? "csv";
        var pieces = TuneExport.Write(catalogue, NameIn(http), format, wantsBestGuess: query["best-guess"] == "true");
        http.Response.ContentType = "text/plain; charset=utf-8";
        http.Response.Headers[NoteHeader] = TuneExport.Note(catalogue, NameIn(http), format);
        await using var output = new StreamWriter(http.Response.Body, bufferSize: 1 << 15);
        foreach (var piece in pieces)
        {
            await output.WriteAsync(piece.AsMemory(), http.RequestAborted);
        }
    }

    private async Task ChangeAsync(HttpContext http, TuneAction action)
    {
        using var body = new StreamReader(http.Request.Body);
        var text = await body.ReadToEndAsync(http.RequestAborted);
        var settings = SettingsBody.Read(text, OrderReader.SettingsOf(action));
        var query = http.Request.Query;
        var (name, all) = await Task.Run(() => Begins(action)
            ? orders.ToBegin(action, settings, query, http.RequestAborted)
            : orders.ToChange(action, NameIn(http), settings, query));

        // Not tied to the request: a change that is half made when the client leaves is still finished.
        foreach (var order in all)
        {
            await board.ApplyAsync(order);
        }

        await Answer(http, await DocumentAsync(name));
    }
}
