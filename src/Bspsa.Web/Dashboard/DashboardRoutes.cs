using Bspsa.Actors.Hosting;
using Bspsa.Reports;
using Bspsa.Web.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bspsa.Web.Dashboard;

/// <summary>The dashboard, which holds no data and so is public, and a tune's report, which is guarded.</summary>
internal sealed class DashboardRoutes(TuneCatalogue catalogue, QueueBoard board)
{
    private static readonly Lazy<string> Dashboard = new(Page.Dashboard);

    public static string ReportPathOf(string name) => $"{TuneRoutes.PathOf(name)}/report";

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", http => Answer(http, Dashboard.Value)).WithMetadata(new WebServer.PublicPage());
        routes.MapGet("/api/tunes/{name}/report", ReportAsync);
    }

    private static Task Answer(HttpContext http, string page)
    {
        http.Response.ContentType = "text/html; charset=utf-8";
        return http.Response.WriteAsync(page, http.RequestAborted);
    }

    private async Task ReportAsync(HttpContext http)
    {
        var workers = await board.WorkersAsync();
        var name = TuneRoutes.NameIn(http);
        await Answer(http, Page.Report(ReportDocument.Of(catalogue, name, workers.Views)));
    }
}
