using Bspsa.Actors.Hosting;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Prometheus;

namespace Bspsa.Web.Api;

/// <summary><c>/health</c> and <c>/metrics</c>.</summary>
internal sealed class MonitoringRoutes(TuneCatalogue catalogue, QueueBoard board)
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/health", http =>
        {
            // Throws, and so answers 503, while the store is away.
            var tunes = catalogue.Names().Count;
            var problems = board.Problems;
            var isAway = problems.Any(problem => problem is StoreException { IsOutage: true });
            http.Response.StatusCode = isAway ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK;
            var health = new
            {
                Status = isAway ? "waiting" : problems.Count > 0 ? "degraded" : "ok",
                board.Role,
                Tunes = tunes,
                Problems = problems.Select(problem => problem.Message).Distinct(),
            };
            return http.Response.WriteAsJsonAsync(health, Json.Compact);
        });
        routes.MapGet("/metrics", MetricsAsync);
    }

    private static void Count(MetricFactory metrics, StatusDocument tune)
    {
        metrics.CreateCounter("bspsa_pairs_total", "Pairs journalled.", "tune")
            .WithLabels(tune.Name).IncTo(tune.Pairs.Done);
        metrics.CreateGauge("bspsa_pairs_budget", "Pairs to play in all.", "tune")
            .WithLabels(tune.Name).Set(tune.Pairs.Total);
        metrics.CreateGauge("bspsa_tune_state", "1 for the state that a tune is in.", "tune", "state")
            .WithLabels(tune.Name, tune.State).Set(1);
        foreach (var (kind, count) in tune.Faults.ByKind())
        {
            metrics.CreateCounter("bspsa_faults_total", "Faults of engines and judges.", "tune", "kind")
                .WithLabels(tune.Name, kind.Replace(' ', '_')).IncTo(count);
        }

        if (tune.Gain is { } gain)
        {
            metrics.CreateGauge("bspsa_expected_gain_elo", "The Elo that the values are expected to gain.", "tune")
                .WithLabels(tune.Name).Set(gain.Value);
        }
    }

    /// <summary>A registry for each scrape, so that a tune's old state or a worker that left is not reported.</summary>
    private async Task MetricsAsync(HttpContext http)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = Metrics.WithCustomRegistry(registry);
        var workers = await board.WorkersAsync();
        metrics.CreateGauge("bspsa_active", "1 unless this is a standby.").Set(board.IsStandby ? 0 : 1);
        metrics.CreateGauge("bspsa_workers", "Workers that are reporting, this process included if it plays.")
            .Set(workers.Names.Count);
        metrics.CreateGauge("bspsa_store_problems", "Tunes whose results cannot be written.")
            .Set(board.Problems.Count);
        foreach (var view in workers.Views)
        {
            metrics.CreateGauge("bspsa_pairs_in_play", "Pairs being played now.", "tune", "worker")
                .WithLabels(view.TuneName, view.Worker).Inc(view.Report.Playing);
        }

        var storeIsUp = metrics.CreateGauge("bspsa_store_up", "1 while the store can be read.");
        try
        {
            catalogue.Documents(new TuneQuery()).ToList().ForEach(tune => Count(metrics, tune));
            storeIsUp.Set(1);
        }
        catch (StoreException)
        {
            storeIsUp.Set(0);
        }

        http.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        await registry.CollectAndExportAsTextAsync(http.Response.Body, http.RequestAborted);
    }
}
