using Bspsa.Reports;
using Bspsa.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bspsa.Web.Api;

/// <summary>Deletes a tune that is not running, as <c>bspsa remove</c> does.</summary>
internal sealed class RemovalRoute(Database database, TuneCatalogue catalogue, OrderReader orders)
{
    public void Map(IEndpointRouteBuilder routes) => routes.MapPost("/api/tunes/{name}/remove", RemoveAsync);

    private async Task RemoveAsync(HttpContext http)
    {
        var name = TuneRoutes.NameIn(http);
        await Task.Run(() => Remove(name));
        http.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    private void Remove(string name)
    {
        orders.RequireCoordinator();

        // The queue's own handle would be granted the lock of a tune that the queue is running.
        using var remover = database.OpenAgain();
        var names = TuneRemoval.ClaimFamily(remover, name) ?? throw catalogue.Unknown(name);
        TuneRemoval.Delete(remover, names);
    }
}
