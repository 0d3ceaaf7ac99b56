using System.Globalization;
using Bspsa.Actors.Hosting;
using Bspsa.Cluster.Coordinators;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bspsa.Web.Api;

/// <summary>The routes under <c>/api</c>. Reads come from the store, so a standby answers them too.</summary>
internal sealed class TuneRoutes(Database database, TuneCatalogue catalogue, QueueBoard board)
{
    /// <summary>The settings that an action takes.</summary>
    public static Setting[] SettingsOf(TuneAction action) => action switch
    {
        TuneAction.Submit => TunePlanner.Submitted,
        TuneAction.Resume => [Keys.Priority, Keys.AcceptChangedFiles],
        TuneAction.Extend => [Keys.Pairs, Keys.Hours, Keys.AcceptChangedFiles],
        TuneAction.Verify => [Keys.Pairs, VerificationPlanner.Sprt, Keys.AcceptChangedFiles],
        TuneAction.Test => TestKeys.All,
        TuneAction.Priority => [Keys.Priority],
        _ => [],
    };

    public static string PathOf(string name) => $"api/tunes/{Uri.EscapeDataString(name)}";

    public static string PathOf(TuneAction action, string name) => action switch
    {
        TuneAction.Submit => "api/tunes",
        TuneAction.Test => "api/tests",
        _ => $"{PathOf(name)}/{action.ToString().ToLowerInvariant()}",
    };

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/node", async http =>
            await Answer(
                http, new NodeDocument(board.Role, (await board.WorkersAsync()).Names)));
        routes.MapGet("/api/machines", async http =>
            await Answer(http, (await board.WorkersAsync()).Machines.Select(MachineDocument.Of)));
        routes.MapGet("/api/settings", http => Answer(http, EarlierSettings.Of(catalogue, http.Request.Query)));
        routes.MapGet("/api/tunes", ListAsync);
        routes.MapGet("/api/tunes/{name}", async http => await Answer(http, await DocumentAsync(http, Name(http))));
        routes.MapGet("/api/tunes/{name}/paths", PathsAsync);
        routes.MapGet("/api/tunes/{name}/export", ExportAsync);
        routes.MapPost("/api/tunes", http => ChangeAsync(http, TuneAction.Submit));
        routes.MapPost("/api/tests", http => ChangeAsync(http, TuneAction.Test));
        foreach (var action in Enum.GetValues<TuneAction>().Except([TuneAction.Submit, TuneAction.Test]))
        {
            routes.MapPost($"/api/tunes/{{name}}/{action}", http => ChangeAsync(http, action));
        }
    }

    private static string Name(HttpContext http) => (string)http.GetRouteValue("name")!;

    private static Task Answer<T>(HttpContext http, T document) =>
        http.Response.WriteAsJsonAsync(document, Json.Compact, http.RequestAborted);

    private async Task<StatusDocument> DocumentAsync(HttpContext http, string name) =>
        catalogue.Document(name).With((await board.WorkersAsync()).Views);

    private async Task ListAsync(HttpContext http)
    {
        var query = http.Request.Query;
        int Count(string key, int otherwise) => !query.TryGetValue(key, out var text) ? otherwise
            : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count
            : throw new InputException($"{key} must be a whole number, such as 25");
        var tunes = catalogue.Documents(
            new TuneQuery($"{query["filter"]}", $"{query["state"]}", Count("skip", 0), Count("count", int.MaxValue)));
        await Answer(http, query.ContainsKey("brief") ? tunes.Select(tune => tune with { Parameters = [] }) : tunes);
    }

    private Task PathsAsync(HttpContext http)
    {
        var status = catalogue.Charted(Name(http));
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
        var pieces = TuneExport.Write(
            catalogue, Name(http), http.Request.Query["format"].FirstOrDefault() ?? "csv");
        http.Response.ContentType = "text/plain; charset=utf-8";
        await using var output = new StreamWriter(http.Response.Body, bufferSize: 1 << 15);
        foreach (var piece in pieces)
        {
            await output.WriteAsync(piece.AsMemory(), http.RequestAborted);
        }
    }

    private async Task ChangeAsync(HttpContext http, TuneAction action)
    {
        using var body = new StreamReader(http.Request.Body);
        var settings = SettingsBody.Read(await body.ReadToEndAsync(http.RequestAborted), SettingsOf(action));
        settings = EarlierSettings.Under(settings, catalogue, http.Request.Query, action);
        var name = action switch
        {
            TuneAction.Submit => TuneName.Read(settings),
            TuneAction.Test => await Task.Run(() => TestPlanner.Name(settings, http.RequestAborted)),
            _ => catalogue.Find(Name(http)).Name,
        };
        if (action == TuneAction.Extend && !settings.Has(Keys.Pairs) && !settings.Has(Keys.Hours))
        {
            throw new InputException("say what the budget is to be: give --pairs N, or --hours H");
        }

        if (action == TuneAction.Priority && !settings.Has(Keys.Priority))
        {
            throw new InputException("priority must be given, as a whole number from 1 to 1000");
        }

        // Not tied to the request: a change that is half made when the client leaves is still finished.
        var order = OrderOf(action, name, settings);
        var isDetached = action == TuneAction.Resume
            || (action is TuneAction.Submit or TuneAction.Test && http.Request.Query.ContainsKey("detach"));
        if (!isDetached || !IsBeingBuilt(name, action, settings))
        {
            var applied = board.ApplyAsync(order);
            await await Task.WhenAny(applied, isDetached ? order.Queued.Task : applied);
        }

        await Answer(http, await DocumentAsync(http, order.Name));
    }

    /// <summary>Another order would have to wait for the build.</summary>
    private bool IsBeingBuilt(string name, TuneAction action, GivenSettings settings)
    {
        var tune = new StoredTune(database, name);
        if (tune.ReadCreation() is not null || tune.ReadRequest() is not { Phase: null } request
            || !database.IsLocked(name))
        {
            return false;
        }

        var given = SettingsOf(action).SelectMany(settings.All, (setting, one) => (setting.Name, one.Text));
        return action == TuneAction.Resume || given.SequenceEqual(request.Settings.Select(one => (one.Name, one.Text)))
            ? true
            : throw new InputException($"'{name}' is being built with other settings; cancel it, or give another name");
    }

    private Order OrderOf(TuneAction action, string name, GivenSettings settings)
    {
        if (board.Role == "standby")
        {
            var where = CoordinatorNote.Active(database) is { } active
                ? $"; the active one is at {active.Api}" : " yet";
            throw new StoreException($"this coordinator is not active{where}") { IsOutage = true };
        }

        return board.Orders?.For(action, name, settings)
            ?? (action is TuneAction.Pause or TuneAction.Resume && board.StatusOf(name) is not null
                ? new Order(name, action == TuneAction.Pause ? Phase.Paused : Phase.Active)
                : throw new InputException(
                    "this dashboard can only pause and resume the tune that its own process is running; `bspsa "
                    + "serve` does the rest"));
    }
}
