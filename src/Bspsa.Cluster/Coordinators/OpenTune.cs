using Akka.Actor;
using Bspsa.Actors.Tuning;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Coordinators;

/// <summary>A tune that a coordinator has open: it offers it to workers, and follows it until it is over.</summary>
internal sealed class OpenTune(TuneHandle handle, PgnFile? pgn, IActorRef dispatcher, ILogger log) : IAsyncDisposable
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan BetweenLooksAtRest = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource _closing = new();
    private readonly Lock _gate = new();
    private long _generation = Random.Shared.NextInt64(1, long.MaxValue);
    private Offer? _offer;
    private string? _state;
    private Task _following = Task.CompletedTask;

    /// <summary>Gives the posterior actor a command, and tells workers what follows from it.</summary>
    public async Task<TuneStatus> AskAsync(object command, CancellationToken cancellation)
    {
        var status = await handle.AskAsync(command, cancellation);
        lock (_gate)
        {
            // Resuming makes the workers that had given up try again.
            _generation += command is ChangePhase { Phase: Phase.Active } ? 1 : 0;
            Offer(status);
        }

        return status;
    }

    /// <summary>Calls <paramref name="ended"/> once the tune is over, or with null if it can go no further.</summary>
    public void Follow(string name, Action<TuneStatus?> ended) => _following = Task.Run(async () =>
    {
        try
        {
            ended(await FollowAsync(_closing.Token));
        }
        catch (Exception failure) when (!_closing.IsCancellationRequested)
        {
            log.TuneFailed(name, failure.Message);
            ended(null);
        }
    });

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _following.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_offer is not null)
        {
            // Workers keep their results for whoever opens it next.
            dispatcher.Tell(_offer with { Priority = 0, Actor = null });
        }

        await handle.DisposeAsync();
        try
        {
            pgn?.CatchUp();
        }
        catch (StoreException)
        {
            // The file is completed when the tune is next opened.
        }

        pgn?.Dispose();
        _closing.Dispose();
    }

    private async Task<TuneStatus> FollowAsync(CancellationToken closing)
    {
        while (true)
        {
            var status = await AskAsync(new GetStatus(), closing);
            if (status.IsOver)
            {
                return status;
            }

            // Pairs that were in progress at a pause still reach the PGN file.
            var trouble = CopyGames();
            if (status.Phase == Phase.Active && (trouble ?? await OwnFailureAsync(closing)) is { } failure)
            {
                log.TuneFailed(status.Spec.Name, failure);
                await AskAsync(new ChangePhase(Phase.Failed, failure), closing);
            }

            await Task.Delay(status.Phase == Phase.Active ? BetweenLooks : BetweenLooksAtRest, closing);
        }
    }

    private string? CopyGames()
    {
        try
        {
            pgn?.CatchUp();
            return null;
        }
        catch (StoreException failure)
        {
            return failure.IsOutage ? null : failure.Message;
        }
    }

    /// <summary>
    /// A worker's failure is its own affair. Ours fails the tune, unless some worker is still playing it.
    /// </summary>
    private async Task<string?> OwnFailureAsync(CancellationToken closing)
    {
        var workers = await dispatcher.Ask<Dispatcher.Workers>(new Dispatcher.GetWorkers(), closing);
        var views = workers.Views.Where(view => view.Report.Tune == handle.Id).ToList();
        return views.TrueForAll(view => view.Report is { Readiness: Readiness.Refused or Readiness.Failed, Playing: 0 }
            && view.Report.Generation == _generation)
                ? views.Find(view => view.IsOwn)?.Report.Reason
                : null;
    }

    private void Offer(TuneStatus status)
    {
        var spec = status.Spec;
        if (status.State != _state)
        {
            log.StateChanged(spec.Name, _state = status.State, status.PairsDone, spec.Pairs);
        }

        var priority = status is { Phase: Phase.Active, IsFinished: false } ? Math.Max(1, spec.Priority) : 0;
        var offer = new Offer(handle.Id, spec.Name, _generation, priority, _offer?.Job ?? Job.Of(spec), handle.Actor);
        if (offer.Generation != _offer?.Generation || offer.Priority != _offer.Priority)
        {
            dispatcher.Tell(_offer = offer);
        }
    }
}
