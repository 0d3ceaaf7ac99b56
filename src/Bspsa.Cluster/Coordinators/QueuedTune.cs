using Akka.Actor;
using Bspsa.Actors.Tuning;
using Bspsa.Cluster.Workers;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Coordinators;

/// <summary>What the tunes of one coordinator share.</summary>
internal sealed record QueueContext(
    ActorSystem System,
    Database Database,
    IActorRef Dispatcher,
    ILogger Log,
    Action<TuneStatus> Finished,
    Action<string> Reopen);

/// <summary>One name in a coordinator's queue. Changes to it take turns, and never wait on another tune.</summary>
internal sealed class QueuedTune(string name, QueueContext context) : IAsyncDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private OpenTune? _open;
    private bool _isDisposed;

    /// <summary>Opens it with a plan made from its stored spec, if any. With no phase, a pause is kept.</summary>
    public Task OpenAsync(
        Func<TuneSpec?, TunePlan> makePlan, Phase? phase, CancellationToken cancellation) => InTurnAsync(
        async () =>
        {
            var stored = ReadStored();
            var plan = await Task.Run(() => Examined(makePlan(stored?.Spec), cancellation), cancellation);
            foreach (var note in plan.Notes())
            {
                context.Log.Note(name, note);
            }

            foreach (var warning in plan.Spec.Check?.Warnings ?? [])
            {
                context.Log.Warn(name, warning);
            }

            var wanted = phase ?? (stored?.Phase == Phase.Paused ? Phase.Paused : Phase.Active);
            object[] commands = wanted == (stored?.Phase ?? Phase.Active)
                ? [new Amend(plan.Spec)]
                : [new Amend(plan.Spec), new ChangePhase(wanted)];
            await ReplaceAsync(stored, plan, commands, cancellation);
        },
        cancellation);

    /// <summary>Pauses, cancels or fails it, which needs neither its engine nor its book.</summary>
    public Task StopAsync(ChangePhase change, CancellationToken cancellation) => InTurnAsync(
        async () =>
        {
            var stored = ReadStored() ?? throw new InputException($"there is no tune '{name}'");
            if (stored.IsFinished)
            {
                throw new InputException($"'{name}' has already finished; `bspsa extend` gives it more pairs");
            }

            await (_open?.AskAsync(change, cancellation) ?? ReplaceAsync(stored, null, [change], cancellation));
        },
        cancellation);

    public async ValueTask DisposeAsync()
    {
        await InTurnAsync(CloseAsync, CancellationToken.None);
        _isDisposed = true;
    }

    private static TunePlan Examined(TunePlan plan, CancellationToken cancellation)
    {
        var spec = plan.Spec;
        if (CheckPlanner.IsDue(spec))
        {
            CheckPlanner.RunShort(plan, cancellation);
        }

        if (spec.Games is not null && spec.Profile?.Digest != spec.Program.Digest)
        {
            spec.Profile = new EngineProfiler(Job.Of(spec), spec.Program, cancellation).Measure();
        }

        return plan;
    }

    private TuneStatus? ReadStored() => new StoredTune(context.Database, name).ReadStatus() switch
    {
        { Phase: Phase.Cancelled } => throw TuneName.Cancelled(name),
        var stored => stored,
    };

    /// <summary>With no plan, it is open only for as long as the commands take.</summary>
    private async Task ReplaceAsync(
        TuneStatus? stored, TunePlan? plan, object[] commands, CancellationToken cancellation)
    {
        var journal = new StoredTune(context.Database, name);
        var wasOpen = _open is not null;
        await DisposeOfOpenAsync();
        try
        {
            journal.Claim(expectsNone: stored is null);
            var creation = TuneCreated.Of(plan?.Spec ?? stored!.Spec, stored?.Id);
            var pgn = plan?.Spec.PgnPath is { Length: > 0 } path ? new PgnFile(journal, path) : null;
            var handle = new TuneHandle(context.System, creation, plan?.Openings, journal, context.Log);
            var open = _open = new OpenTune(handle, pgn, context.Dispatcher, context.Log);
            TuneStatus? status = null;
            foreach (var command in commands)
            {
                status = await handle.AskAsync(command, cancellation);
            }

            if (plan is null)
            {
                await EndAsync(status);
            }
            else
            {
                open.Follow(name, last => _ = InTurnAsync(
                    () => _open == open ? EndAsync(last) : Task.CompletedTask, CancellationToken.None));
            }
        }
        catch
        {
            await CloseAsync();
            if (wasOpen)
            {
                // A change that fails must not stop a tune that was running.
                context.Reopen(name);
            }

            throw;
        }
    }

    private async Task EndAsync(TuneStatus? last)
    {
        await CloseAsync();
        if (last is { IsOver: true })
        {
            context.Dispatcher.Tell(new Dispatcher.Withdraw(last.Id));
        }

        if (last is { IsFinished: true })
        {
            context.Finished(last);
        }
    }

    private async Task CloseAsync()
    {
        await DisposeOfOpenAsync();
        context.Database.Unlock(name);
    }

    private async Task DisposeOfOpenAsync()
    {
        await (_open?.DisposeAsync() ?? ValueTask.CompletedTask);
        _open = null;
    }

    private async Task InTurnAsync(Func<Task> change, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            await change();
        }
        finally
        {
            _turn.Release();
        }
    }
}
