using Akka.Actor;
using Bspsa.Actors.Tuning;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Hosting;

/// <summary>What an order comes to. With no job, only the phase is to be journalled.</summary>
internal sealed record Prepared(TuneCreated Creation, Amend Amend, Job? Job);

/// <summary>All of a hosted tune that blocks: its planning, its lock, its PGN file and its builds.</summary>
#pragma warning disable CA1001 // Release is its Dispose, after which it can be used again.
internal sealed class TuneClaim(string name, Database? database, ILogger log)
#pragma warning restore CA1001
{
    private readonly StoredTune? _tune = database is null ? null : new StoredTune(database, name);
    private readonly Lock _files = new();
    private Task _preparing = Task.CompletedTask;
    private IDisposable? _builds;
    private PgnFile? _pgn;
    private string _pgnPath = "";

    public ITuneJournal Journal => _tune ?? ForgetfulJournal.Access;

    /// <summary>Gives a <see cref="Prepared"/>, or a success if there is nothing to run.</summary>
    public Task<object> PrepareAsync(Order order, CancellationToken stop) => (Task<object>)(_preparing =
        Task.Factory.StartNew(
            () => (object?)Prepare(order, stop) ?? new Status.Success(name),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default));

    /// <summary>Returns what went wrong. The file only trails the journal, so it can wait out an outage.</summary>
    public string? CopyGames()
    {
        try
        {
            lock (_files)
            {
                (_pgn ??= OpenPgn(_pgnPath))?.CatchUp();
                return null;
            }
        }
        catch (Exception failure) when (failure is StoreException or InputException)
        {
            return failure is StoreException { IsOutage: true } ? null : failure.Message;
        }
    }

    public void Release()
    {
        Task.WaitAny(_preparing);
        CopyGames();
        Keep(null);
        database?.Unlock(name);
    }

    private Prepared? Prepare(Order order, CancellationToken stop)
    {
        _tune?.Claim(expectsNone: false);
        var stored = _tune?.ReadOutline();
        if (order.IsUnattended && stored is { IsOver: true })
        {
            return null;
        }

        try
        {
            return stored?.Phase == Phase.Cancelled ? throw TuneName.Cancelled(name)
                : order.Plan is null ? Halted(stored, order)
                : order.Plan(order, stored?.Spec, stop) is { } plan ? Planned(stored, order, plan)
                : null;
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            throw new InputException($"'{name}' was stopped before it could begin");
        }
        catch (Exception mistake) when (mistake is InputException or UnknownTuneException
            && (order.IsUnattended || order.IsQueued))
        {
            log.TuneFailed(name, mistake.Message);
            return Halted(stored, new Order(name, Phase.Failed) { Reason = mistake.Message })
                ?? throw new InputException(mistake.Message);
        }
    }

    /// <summary>Null if it has not been built, since there is then no posterior to open.</summary>
    private Prepared? Halted(TuneStatus? stored, Order order)
    {
        if (stored is not null)
        {
            return stored.IsFinished
                ? throw new InputException($"'{name}' has already finished; `bspsa extend` gives it more pairs")
                : new(TuneCreated.Of(stored.Spec, stored.Id), new Amend(stored.Spec, null, order.Change), null);
        }

        var request = _tune?.ReadRequest() ?? throw new InputException($"there is no tune '{name}'");
        _tune.WriteRequest(request.Phase?.Phase == Phase.Cancelled
            ? throw TuneName.Cancelled(name)
            : new TuneRequest(request) { Phase = order.Change });
        return null;
    }

    private Prepared Planned(TuneStatus? stored, Order order, TunePlan plan)
    {
        Keep(plan.Spec);
        if (stored is { IsFinished: true })
        {
            _tune?.StoreOldResult();
        }

        var phase = order.Change ?? new() { Phase = stored?.Phase == Phase.Paused ? Phase.Paused : Phase.Active };
        var creation = TuneCreated.Of(plan.Spec, stored?.Id);
        (creation.Inheritance, creation.Request) = (plan.Inheritance, plan.Request);
        return new Prepared(creation, new Amend(plan.Spec, plan.Openings, phase), Job.Of(plan.Spec));
    }

    /// <summary>If the new PGN file is refused, the old one goes on.</summary>
    private void Keep(TuneSpec? spec)
    {
        lock (_files)
        {
            Interlocked.Exchange(ref _pgn, null)?.Dispose();
            (_pgn, _pgnPath) = (OpenPgn(spec?.PgnPath ?? ""), spec?.PgnPath ?? "");
            Interlocked.Exchange(ref _builds, spec is null ? null : Job.Of(spec).HoldBuilds())?.Dispose();
        }
    }

    private PgnFile? OpenPgn(string path) => _tune is null || path == "" ? null : new PgnFile(_tune, path);
}
