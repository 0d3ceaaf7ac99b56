using System.Collections.Concurrent;
using Akka.Actor;
using Bspsa.Actors.Tuning;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Coordinators;

/// <summary>The tunes of the active coordinator. Making one resumes every unfinished tune in the store.</summary>
internal sealed class TuneQueue : IAsyncDisposable
{
    private const int AttemptsAtALock = 15;

    private readonly ConcurrentDictionary<string, QueuedTune> _tunes = [];
    private readonly CancellationTokenSource _closing = new();
    private readonly QueueContext _context;

    public TuneQueue(ActorSystem system, Database database, ILogger log)
    {
        var stored = JournalReader.Names(database).Select(name => Read(database, name, log)).OfType<TuneStatus>()
            .ToList();
        var unfinished = stored.FindAll(tune => !tune.IsOver);
        var offers = unfinished.ConvertAll(tune => new Offer(tune.Id, tune.Spec.Name));
        Dispatcher = system.ActorOf(Props.Create(() => new Dispatcher(offers, log)));
        _context = new QueueContext(system, database, Dispatcher, log, VerifyIfAsked, Reopen);
        unfinished.ForEach(tune => Reopen(tune.Spec.Name));
        foreach (var finished in stored.Where(tune => tune.IsFinished))
        {
            VerifyIfAsked(finished);
        }

        foreach (var over in stored.Where(tune => tune.IsOver && tune.Spec.PgnPath.Length > 0))
        {
            _ = Task.Run(() => CompletePgn(over));
        }
    }

    public IActorRef Dispatcher { get; }

    public async Task<string> ApplyAsync(
        TuneAction action, string name, GivenSettings settings, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _closing.Token);
        var stop = either.Token;
        if (action == TuneAction.Verify)
        {
            var spec = VerificationPlanner.Specify(new StoredTune(_context.Database, name).ReadStatus()!, settings);
            var accept = settings.Switch(Keys.AcceptChangedFiles);
            await Named(spec.Name).OpenAsync(
                stored => VerificationPlanner.Plan(spec, stored, accept, stop), Phase.Active, stop);
            return spec.Name;
        }

        var tune = Named(name);
        await (action switch
        {
            TuneAction.Submit =>
                tune.OpenAsync(stored => TunePlanner.Tune(settings, name, stored, stop), Phase.Active, stop),
            TuneAction.Resume =>
                tune.OpenAsync(stored => TunePlanner.Resume(stored, settings, stop), Phase.Active, stop),
            TuneAction.Extend =>
                tune.OpenAsync(stored => TunePlanner.Resume(stored, settings, stop), phase: null, stop),
            TuneAction.Pause => tune.StopAsync(new ChangePhase(Phase.Paused), stop),
            _ => tune.StopAsync(new ChangePhase(Phase.Cancelled), stop),
        });
        return name;
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await Task.WhenAll(_tunes.Values.Select(tune => tune.DisposeAsync().AsTask()));
        _context.System.Stop(Dispatcher);
    }

    private static TuneStatus? Read(Database database, string name, ILogger log)
    {
        try
        {
            return new StoredTune(database, name).ReadStatus();
        }
        catch (StoreException damage) when (!damage.IsOutage)
        {
            log.TuneFailed(name, damage.Message);
            return null;
        }
    }

    private QueuedTune Named(string name) => _tunes.GetOrAdd(name, _ => new QueuedTune(name, _context));

    private void Reopen(string name) =>
        OpenInBackground(name, spec => TunePlanner.Resume(spec, new GivenSettings(), _closing.Token));

    /// <summary>The coordinator before us may have died between a tune's last pair and the copy of it.</summary>
    private void CompletePgn(TuneStatus tune)
    {
        try
        {
            PgnFile.CompleteIfBegun(_context.Database, tune);
        }
        catch (Exception failure) when (failure is InputException or StoreException)
        {
            _context.Log.Note(tune.Spec.Name, failure.Message);
        }
    }

    private void VerifyIfAsked(TuneStatus tune)
    {
        if (tune.Spec.VerifyAtEnd && VerificationPlanner.Specify(tune, new GivenSettings()) is var spec)
        {
            OpenInBackground(
                spec.Name, stored => VerificationPlanner.Plan(spec, stored, false, _closing.Token), onlyIfNew: true);
        }
    }

    /// <summary>
    /// Nobody is waiting for an answer, so it waits out an outage, and a failure goes in the tune's status.
    /// </summary>
    private void OpenInBackground(
        string name, Func<TuneSpec?, TunePlan> plan, bool onlyIfNew = false) => _ = Task.Run(async () =>
    {
        for (var attempt = 1; !_closing.IsCancellationRequested; attempt++)
        {
            try
            {
                if (!onlyIfNew || new JournalReader(_context.Database, name).LastNumber() == 0)
                {
                    await Named(name).OpenAsync(plan, phase: null, _closing.Token);
                }

                return;
            }
            catch (StoreException away) when (away.IsOutage || (away.IsTaken && attempt < AttemptsAtALock))
            {
                // The coordinator before us may not have lost the tune's lock yet.
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
            catch (Exception failure) when (!_closing.IsCancellationRequested)
            {
                _context.Log.TuneFailed(name, failure.Message);
                if (failure is InputException)
                {
                    await Named(name).StopAsync(new ChangePhase(Phase.Failed, failure.Message), _closing.Token);
                }

                return;
            }
        }
    });
}
