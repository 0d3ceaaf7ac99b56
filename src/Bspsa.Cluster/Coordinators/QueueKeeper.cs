using System.Collections.Concurrent;
using Akka.Actor;
using Bspsa.Actors.Tuning;
using Bspsa.Cluster.Hosting;
using Bspsa.Cluster.Workers;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;

namespace Bspsa.Cluster.Coordinators;

/// <summary>
/// Looks after the active coordinator's queue: it resumes every unfinished tune, obeys the API, starts verifications,
/// and keeps trying whatever the store has stopped.
/// </summary>
internal sealed class QueueKeeper : IAsyncDisposable
{
    private const int LongestRetrySeconds = 30;

    private static readonly TimeSpan LongestChange = TimeSpan.FromMinutes(5);

    private readonly Database _database;
    private readonly NodeLogs _logs;
    private readonly CancellationTokenSource _closing = new();

    /// <summary>The tunes that are being opened in the background, with why the last attempt failed.</summary>
    private readonly ConcurrentDictionary<string, Problem?> _opening = [];

    public QueueKeeper(ActorSystem system, Database database, NodeLogs logs)
    {
        (_database, _logs) = (database, logs);
        var stored = ReadAll();
        List<Offer> offers =
        [
            .. stored.Select(entry => entry.Tune).OfType<TuneStatus>().Where(tune => !tune.IsOver)
                .Select(tune => new Offer(tune.Id, tune.Spec.Name)),
        ];
        Queue = new TuneQueue(system, database, offers, logs);
        Queue.Ended += OnEnded;
        CarryOn(stored);
    }

    public TuneQueue Queue { get; }

    public IReadOnlyList<Problem> Problems => [.. Queue.Problems, .. _opening.Values.OfType<Problem>()];

    /// <summary>For a database that may have lost the end of a tune that we saw finish.</summary>
    public void LookAgain() => CarryOn(ReadAll());

    public async Task<string> ApplyAsync(
        TuneAction action, string name, GivenSettings settings, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _closing.Token);
        patience.CancelAfter(LongestChange);
        var stop = patience.Token;
        if (action is TuneAction.Pause or TuneAction.Cancel)
        {
            var phase = action == TuneAction.Pause ? Phase.Paused : Phase.Cancelled;
            await Queue.StopAsync(name, new ChangePhase(phase), stop);
            return name;
        }

        var verification = action == TuneAction.Verify ? VerificationPlanner.Specify(StatusOf(name), settings) : null;
        name = verification?.Name ?? name;
        Logging(name, settings);
        TunePlan Plan(TuneSpec? stored)
        {
            // Builds have their own limit.
            patience.CancelAfter(Timeout.Infinite);
            var plan = Examined(
                action switch
                {
                    TuneAction.Verify => VerificationPlanner.Plan(verification!, stored, settings, stop),
                    TuneAction.Submit => TunePlanner.Tune(
                        settings, name, stored, other => new StoredTune(_database, other).ReadState(), stop),
                    TuneAction.Test => TestPlanner.Plan(settings, name, stored, stop),
                    _ => TunePlanner.Resume(stored, settings, stop),
                },
                stop);
            patience.CancelAfter(LongestChange);
            return plan;
        }

        await HostAsync(name, Plan, action == TuneAction.Extend ? null : Phase.Active, stop);
        return name;
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await Queue.DisposeAsync();
    }

    private GivenSettings Logging(string name, GivenSettings settings)
    {
        settings.OnStep = step => _logs.Node.Note(name, step);
        return settings;
    }

    private TuneStatus StatusOf(string name) => Queue.StatusOf(name) ?? new StoredTune(_database, name).ReadStatus()!;

    /// <summary>A damaged tune has no outline.</summary>
    private List<(string Name, TuneStatus? Tune)> ReadAll() => [.. JournalReader.Names(_database).Select(name =>
    {
        try
        {
            return (name, new StoredTune(_database, name).ReadOutline());
        }
        catch (StoreException damage) when (!damage.IsOutage)
        {
            return (name, null);
        }
    })];

    private void CarryOn(List<(string Name, TuneStatus? Tune)> stored)
    {
        foreach (var (name, tune) in stored)
        {
            if (tune is not { IsOver: true })
            {
                Reopen(name);
            }
            else
            {
                // The coordinator before us may have died between a tune's last pair and what follows from it.
                VerifyIfAsked(tune);
                _ = Task.Run(() => CompletePgn(tune));
            }
        }
    }

    private void OnEnded(string name, TuneStatus? last, Exception? failure)
    {
        if (last is null)
        {
            Reopen(name);
            return;
        }

        if (failure is not null)
        {
            _logs.Node.Note(name, failure.Message);
        }

        VerifyIfAsked(last);
    }

    private async Task HostAsync(
        string name, Func<TuneSpec?, TunePlan> makePlan, Phase? phase, CancellationToken cancellation)
    {
        var wasHosted = Queue.Find(name) is not null;
        try
        {
            await Queue.HostAsync(name, makePlan, phase, cancellation);
        }
        catch when (wasHosted)
        {
            // A change that fails must not stop a tune that was running.
            Reopen(name);
            throw;
        }
    }

    private TunePlan Examined(TunePlan plan, CancellationToken cancellation)
    {
        var spec = plan.Spec;
        if (CheckPlanner.IsDue(spec))
        {
            CheckPlanner.RunShort(plan, cancellation);
        }

        if (spec.Games is not null)
        {
            EngineProfiler.Complete(spec, cancellation);
        }

        plan.Notes().ToList().ForEach(note => _logs.Node.Note(spec.Name, note));
        spec.Check?.Warnings.ToList().ForEach(warning => _logs.Node.Warn(spec.Name, warning));
        return plan;
    }

    private void CompletePgn(TuneStatus tune)
    {
        try
        {
            if (tune.Spec.PgnPath.Length > 0)
            {
                PgnFile.CompleteIfBegun(_database, tune);
            }
        }
        catch (Exception failure) when (failure is InputException or StoreException)
        {
            _logs.Node.Note(tune.Spec.Name, failure.Message);
        }
    }

    private void Reopen(string name) => OpenInBackground(
        name,
        () => Queue.Find(name) is null && new StoredTune(_database, name).ReadOutline() is { IsOver: false },
        stored => TunePlanner.Resume(stored, Logging(name, new()), _closing.Token));

    private void VerifyIfAsked(TuneStatus tune)
    {
        if (tune is { IsFinished: true, Spec.VerifyAtEnd: true } && VerificationPlanner.DefaultName(tune) is var name)
        {
            OpenInBackground(
                name,
                () => new JournalReader(_database, name).LastNumber() == 0,
                stored => VerificationPlanner.Plan(
                    VerificationPlanner.Specify(StatusOf(tune.Spec.Name), new()),
                    stored,
                    Logging(name, new()),
                    _closing.Token));
        }
    }

    private void OpenInBackground(string name, Func<bool> isWanted, Func<TuneSpec?, TunePlan> plan)
    {
        if (!_opening.TryAdd(name, null))
        {
            return;
        }

        _ = Task.Run(async () =>
        {
            for (var seconds = 1; !await TryOpenAsync(name, isWanted, plan); seconds++)
            {
                var wait = _opening[name] is { IsOutage: true } ? 1 : Math.Min(seconds, LongestRetrySeconds);
                await Task.Delay(TimeSpan.FromSeconds(wait), _closing.Token);
            }

            _opening.TryRemove(name, out _);
        });
    }

    /// <summary>
    /// Nobody is waiting for an answer. A mistake goes in the tune's status, and any trouble with the store may heal.
    /// </summary>
    private async Task<bool> TryOpenAsync(string name, Func<bool> isWanted, Func<TuneSpec?, TunePlan> plan)
    {
        try
        {
            try
            {
                await (isWanted()
                    ? HostAsync(name, stored => Examined(plan(stored), _closing.Token), phase: null, _closing.Token)
                    : Task.CompletedTask);
            }
            catch (InputException mistake)
            {
                _logs.Node.TuneFailed(name, mistake.Message);
                await Queue.StopAsync(name, new ChangePhase(Phase.Failed, mistake.Message), _closing.Token);
            }
        }
        catch (StoreException taken) when (taken.IsTaken)
        {
            // By `bspsa tune`, or by the coordinator before us, which has not lost the lock yet.
            return false;
        }
        catch (Exception failure) when (failure is not InputException && !_closing.IsCancellationRequested)
        {
            var problem = new Problem(failure.Message, failure is StoreException { IsOutage: true });
            if (problem != _opening[name])
            {
                _logs.Node.Retrying(name, (_opening[name] = problem).Text);
            }

            return false;
        }
        catch (InputException)
        {
            // A verification that was never begun has no status to hold the mistake.
        }

        return true;
    }
}
