using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Actors.Tuning;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Hosting;

/// <summary>A tune that this process writes. It is offered to workers, and followed until it is over.</summary>
internal sealed class HostedTune : IAsyncDisposable
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan BetweenLooksAtRest = TimeSpan.FromSeconds(2);

    private readonly TuneHandle _handle;
    private readonly PgnFile? _pgn;
    private readonly IDisposable? _builds;
    private readonly IActorRef _dispatcher;
    private readonly ILogger _log;
    private readonly CancellationTokenSource _closing = new();
    private readonly Lock _gate = new();
    private long _generation = Random.Shared.NextInt64(1, long.MaxValue / 2);
    private RateMeter _meter = new();
    private Offer? _offer;

    public HostedTune(TuneHandle handle, TuneStatus status, PgnFile? pgn, IActorRef dispatcher, ILogger log)
    {
        (_handle, _pgn, _dispatcher, _log, Latest) = (handle, pgn, dispatcher, log, status);
        _builds = Job.Of(status.Spec).HoldBuilds();
        Following = Task.Run(() => FollowAsync(status.Spec, _closing.Token));
    }

    public TuneStatus Latest { get; private set; }

    /// <summary>Ends with the tune. It fails with a <see cref="StoreException"/> if that can go no further.</summary>
    public Task<TuneStatus> Following { get; }

    public string? Outage => _handle.Health.Outage;

    /// <summary>Gives the posterior actor a command, and tells workers what follows from it.</summary>
    public async Task<TuneStatus> AskAsync(object command, CancellationToken cancellation)
    {
        var status = await _handle.AskAsync(command, cancellation);
        lock (_gate)
        {
            // Resuming makes the workers that had given up try again.
            _generation += command is ChangePhase { Phase: Phase.Active } ? 1 : 0;
            if (status.State != Latest.State || _offer is null)
            {
                _log.StateChanged(status.Spec.Name, status.State, status.PairsDone, status.Spec.Pairs);
                _meter = new RateMeter();
            }

            Offer(status);
            return Latest = status with { PairsPerSecond = status.IsPlaying ? _meter.Read(status.PairsDone) : null };
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await ((Task)Following).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_offer is not null)
        {
            // Workers keep their results for whoever opens it next.
            _dispatcher.Tell(_offer with { Priority = 0, Actor = null });
        }

        await _handle.DisposeAsync();
        CopyGames();
        _pgn?.Dispose();
        _builds?.Dispose();
        _closing.Dispose();
    }

    private async Task<TuneStatus> FollowAsync(TuneSpec spec, CancellationToken closing)
    {
        var time = new TimeBudget(Latest);
        while (true)
        {
            // The amendment changes nothing, unless the database has lost it.
            var status = await AskAsync(new Amend(spec), closing);
            status = time.Look(status) is { } spent ? await AskAsync(spent, closing) : status;

            // Pairs that were in progress at a pause still reach the PGN file.
            var trouble = CopyGames();
            if (status.IsOver)
            {
                return trouble is null ? status : throw new StoreException(trouble);
            }

            if (status.IsPlaying && (trouble ?? await OwnFailureAsync(closing)) is { } failure)
            {
                _log.TuneFailed(spec.Name, failure);
                await AskAsync(new ChangePhase(Phase.Failed, failure), closing);
            }

            await Task.Delay(status.IsPlaying ? BetweenLooks : BetweenLooksAtRest, closing);
        }
    }

    /// <summary>Returns what went wrong. The file only trails the journal, so it can wait out an outage.</summary>
    private string? CopyGames()
    {
        try
        {
            _pgn?.CatchUp();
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
        var views = (await _dispatcher.Ask<Dispatcher.Workers>(new Dispatcher.GetWorkers(_handle.Id), closing)).Views;
        return views.All(view => view.Report is { Readiness: Readiness.Refused or Readiness.Failed, Held: 0 }
            && view.Report.Generation == _generation)
                ? views.FirstOrDefault(view => view.IsOwn)?.Report.Reason
                : null;
    }

    private void Offer(TuneStatus status)
    {
        var (spec, priority) = (status.Spec, status.IsPlaying ? Math.Max(1, status.Spec.Priority) : 0);
        if (_generation != _offer?.Generation || priority != _offer.Priority)
        {
            var job = _offer?.Job ?? Job.Of(spec);
            _dispatcher.Tell(_offer = new Offer(_handle.Id, spec.Name, _generation, priority, job, _handle.Actor));
        }
    }
}
