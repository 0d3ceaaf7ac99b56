using System.Runtime.ExceptionServices;
using Akka.Actor;
using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;
using Bspsa.Reports.Improving;
using Bspsa.Storage;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>The steps of the states that have no posterior: Closed, Planning and Building.</summary>
internal sealed partial class HostedTune
{
    private async Task TakeAsync(Order order)
    {
        _askers.Add(order, Sender);
        try
        {
            var (attempt, tune) = await Task.Run(() => Admit(order));
            if (attempt is null)
            {
                await ReleaseAsync(new TuneNews(_name, tune));
                _askers.Answer([order.Id]);
            }
            else
            {
                Begin(attempt);
            }
        }
        catch (Exception refusal) when (order is not CarryOn)
        {
            await ReleaseAsync(new TuneNews(_name, Status: null));
            _askers.Refuse([order.Id], refusal);
        }
    }

    /// <summary>Blocks.</summary>
    private (Attempt? Attempt, TuneStatus? Tune) Admit(Order order)
    {
        _claim.Take();
        if (order is Start { UndoesCancel: true })
        {
            _store.UndoCancel();
        }

        var tune = order is Change change ? _store.Amend(change.Amendment) : _store.ReadStatus();
        return (_store.Admit(order, tune), tune);
    }

    private void Begin(Attempt attempt)
    {
        _planning.Start(attempt);
        if (attempt.IsFromStore)
        {
            BeginBuilding(attempt);
        }
        else
        {
            Enter(() => Planning(attempt));
        }
    }

    /// <summary>Only a coordinator queues. Under <c>tune</c>, a build that fails leaves nothing behind.</summary>
    private async Task EnqueueNewAsync(Attempt attempt, Attempt.Resolved commits)
    {
        if (!_setup.Board.IsCoordinator || !attempt.IsForNewTune)
        {
            return;
        }

        await Task.Run(() => _store.Enqueue((PlayingRequest)attempt.Request, commits.Source, commits.BaseSource));
        if (attempt.Later != Amendment.None)
        {
            await Task.Run(() => _store.Amend(attempt.Later));
        }

        await ShowBuildAsync(commits.FirstStep);
        BeginBuilding(attempt);
    }

    /// <summary>The cache has lost the engine of a stored tune, and the order is not to wait for its build.</summary>
    private async Task EnqueueStoredAsync(Attempt attempt, BuildStep step)
    {
        try
        {
            if (_setup.Board.IsCoordinator && await Task.Run(() => _store.TryEnqueue(attempt)))
            {
                await ShowBuildAsync(step);
                BeginBuilding(attempt);
            }
        }
        catch (InputException refusal)
        {
            _askers.Refuse(attempt.Orders, refusal);
            _planning.Interrupt();
        }
    }

    private void BeginBuilding(Attempt attempt)
    {
        if (attempt.IsDetached)
        {
            _askers.Answer([attempt.Id]);
        }

        Enter(() => Building(attempt));
    }

    private async Task ShowBuildAsync(BuildStep step)
    {
        await Task.Run(() => _store.NoteBuild(step));
        _setup.Board.Publish(new TuneNews(_name, Status: null) { Build = step });
    }

    /// <summary>A stored tune whose engine is still in the cache has had no build to show.</summary>
    private async Task ShowCheckAsync(Attempt attempt)
    {
        if (attempt.IsForNewTune || _setup.Board.BuildOf(_name) is not null)
        {
            await ShowBuildAsync(new BuildStep { Stage = BuildStage.Checking });
        }
    }

    /// <summary>Journals the amendment, and has the attempt remember it. False if it is refused.</summary>
    private async Task<bool> AmendAsync(Attempt attempt, Order order, Amendment amendment, Action<Attempt> state)
    {
        _askers.Add(order, Sender);
        try
        {
            var amended = attempt.With(amendment);
            await Task.Run(() => _store.Amend(amendment));
            Become(() => state(amended));
            _askers.Answer([order.Id]);
            return true;
        }
        catch (Exception refusal) when (refusal is InputException or StoreException)
        {
            _askers.Refuse([order.Id], refusal);
            return false;
        }
    }

    /// <summary>A halt ends the build only once it is journalled, so one that is refused leaves it going.</summary>
    private async Task ChangeWhileBuildingAsync(Attempt attempt, Change change)
    {
        if (await AmendAsync(attempt, change, change.Amendment, Building) && change.Halts)
        {
            _planning.Interrupt();
        }
    }

    /// <summary>Another request has come for the tune that is being built.</summary>
    private async Task AskAgainAsync(Attempt attempt, Start start)
    {
        if (start.IsOnlyAmendment && !(start.UndoesCancel && attempt.Later.Phase == Phase.Cancelled))
        {
            await AmendAsync(attempt, start, start.Amendment, Building);
        }
        else if (attempt.IsHalted)
        {
            // Its build is being ended, and the name is then free for this.
            Stash.Stash();
        }
        else if (attempt.IsForNewTune)
        {
            Join(attempt, start);
        }
        else if (!start.IsDetached)
        {
            // Its asker has chosen to wait for the build.
            Stash.Stash();
        }
        else if (await Task.Run(() => _store.IsKnown(start.Request, Amendment.Settings)))
        {
            await AmendAsync(attempt, start, start.Amendment, Building);
        }
        else
        {
            RefuseOtherSettings(start);
        }
    }

    /// <summary>Asking again for what is being built is harmless.</summary>
    private void Join(Attempt attempt, Start start)
    {
        if (!attempt.Covers(start.Request))
        {
            RefuseOtherSettings(start);
            return;
        }

        _askers.Add(start, Sender);
        if (start.IsDetached)
        {
            _askers.Answer([start.Id]);
        }
        else
        {
            Become(() => Building(attempt with { Orders = attempt.Orders.Add(start.Id) }));
        }
    }

    private void RefuseOtherSettings(Start start)
    {
        var refusal = $"'{_name}' is being built with other settings; cancel it, or give another name";
        _askers.Add(start, Sender);
        _askers.Refuse([start.Id], new InputException(refusal));
    }

    /// <summary>The attempt has its plan. <paramref name="giveUp"/> is for a PGN file that is refused.</summary>
    private async Task OpenAsync(Attempt attempt, Attempt.Planned planned, Func<Attempt, Exception, Task> giveUp)
    {
        TuneCreated creation;
        try
        {
            creation = await Task.Run(() => _claim.Accept(planned.Plan));
            await Task.Run(() => _store.StoreOldResult(attempt.Before));
        }
        catch (Exception refusal) when (refusal is InputException or StoreException)
        {
            await giveUp(attempt, refusal);
            return;
        }

        if (planned.IsFinished)
        {
            await ReleaseAsync(new TuneNews(_name, await Task.Run(() => _claim.Tune?.ReadStatus())));
            _askers.Answer(attempt.Orders, new OrderDone(planned.Plan, attempt.Before) { WasFinished = true });
            CarryOnIfWoken(attempt);
            return;
        }

        var tune = new OpenTune(Context, creation, _claim, _offer, _setup.Logs);
        tune.Adopt(planned.Plan, attempt);
        Enter(() => Open(tune));
    }

    /// <summary>Nothing of the attempt is in the journal, so the tune is as it was.</summary>
    private async Task RefuseAsync(Attempt attempt, Exception refusal)
    {
        await ReleaseAsync(new TuneNews(_name, Status: null));
        _askers.Refuse(attempt.Orders, refusal);
        CarryOnIfWoken(attempt);
    }

    /// <summary>A mistake fails the tune. Any other trouble fails this actor, and the queue tries again.</summary>
    private async Task FailAsync(Attempt attempt, Exception cause)
    {
        if (cause is not (InputException or UnknownTuneException))
        {
            ExceptionDispatchInfo.Throw(cause);
        }

        _setup.Logs.Node.TuneFailed(_name, cause.Message);
        await Task.Run(() => _store.Fail(cause.Message));
        await ReleaseAsync(new TuneNews(_name, Status: null) { HasEnded = true });
        _askers.Refuse(attempt.Orders, cause);
    }

    private async Task AbandonAsync(Attempt attempt)
    {
        await ReleaseAsync(new TuneNews(_name, await Task.Run(_store.ReadStatus)));
        _askers.Refuse(attempt.Orders, Attempt.Stopped(_name));
        CarryOnIfWoken(attempt);
    }

    /// <summary>An order that came during the attempt was answered as done, and must not end with it.</summary>
    private void CarryOnIfWoken(Attempt attempt)
    {
        if (attempt.Later.Wakes)
        {
            Self.Tell(new CarryOn(_name), ActorRefs.NoSender);
        }
    }

    /// <summary>Lets go of the tune, and says so. A PGN file that could not be made whole is its failure.</summary>
    private async Task ReleaseAsync(TuneNews last)
    {
        _offer.Withdraw(last.Status);
        var isInJob = JobTest.IsOne(_name) || last.Status?.Spec.Improve is not null;
        if (isInJob && await Task.Run(new JobSteps(_name, _claim).HandOver) is var (next, hasDelivered))
        {
            last = last with { Next = next, HasEnded = next is null && (last.HasEnded || hasDelivered) };
        }

        var pgnTrouble = await Task.Run(_claim.Release);
        var failure = last.Status is null || pgnTrouble is null ? null : new StoreException(pgnTrouble);
        Announce(last with { Failure = failure, IsClosed = true });
        Enter(Closed);
    }
}
