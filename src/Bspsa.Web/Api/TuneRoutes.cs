using System.Globalization;
using Bspsa.Cluster.Hosting;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Settings;
using Bspsa.Web.Api.Documents;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bspsa.Web.Api;

/// <summary>The routes under <c>/api</c>. Reads come from the store, so a standby answers them too.</summary>
internal sealed class TuneRoutes(TuneCatalogue catalogue, ITuneControl control)
{
    /// <summary>The settings that an action takes.</summary>
    public static Setting[] SettingsOf(TuneAction action) => action switch
    {
        TuneAction.Submit => [.. Keys.Tune, Keys.Priority, ParameterChoice.Inline],
        TuneAction.Resume => [Keys.Priority, Keys.AcceptChangedFiles],
        TuneAction.Extend => [Keys.Pairs, Keys.Hours, Keys.AcceptChangedFiles],
        TuneAction.Verify => [Keys.Pairs, VerificationPlanner.Sprt, Keys.AcceptChangedFiles],
        TuneAction.Test => TestKeys.All,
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
                http, new NodeDocument(control.Role, (await control.WorkersAsync(http.RequestAborted)).Names)));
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
        catalogue.Document(name).With((await control.WorkersAsync(http.RequestAborted)).Views);

    private async Task ListAsync(HttpContext http)
    {
        var tunes = catalogue.Documents();
        await Answer(
            http,
            http.Request.Query.ContainsKey("brief") ? [.. tunes.Select(tune => tune with { Parameters = [] })] : tunes);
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

        // Not tied to the request: a change that is half made when the client leaves is still finished.
        var changed = await control.ApplyAsync(action, name, settings, CancellationToken.None);
        await Answer(http, await DocumentAsync(http, changed));
    }
}
