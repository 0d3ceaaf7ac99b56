using Bspsa.Core;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>The steps of the states that have a posterior: Open and Replanning.</summary>
internal sealed partial class HostedTune
{
    private static readonly TimeSpan PatienceForLastStatus = TimeSpan.FromSeconds(2);

    /// <summary>A tune that is over is shown only once its PGN file is whole.</summary>
    private async Task FollowOrCloseAsync(OpenTune tune, TuneStatus status)
    {
        if (status.IsOver)
        {
            Follow(tune, status);
            await CloseAsync(tune, status);
        }
        else
        {
            FollowAndShow(tune, status);
        }
    }

    private void FollowAndShow(OpenTune tune, TuneStatus status)
    {
        var hasJustFailed = status.HasFailed && tune.Latest?.HasFailed != true;
        Follow(tune, status);
        _setup.Board.Publish(new TuneNews(_name, status) { HasEnded = hasJustFailed });
        tune.AnswerOrders(_askers);
    }

    private void Follow(OpenTune tune, TuneStatus status)
    {
        if (status.State != tune.Latest?.State)
        {
            _setup.Logs.Node.StateChanged(_name, status.State, status.PairsDone, status.Spec.Pairs);
        }

        tune.Follow(status);
    }

    /// <summary>The order is answered once the amendment is journalled.</summary>
    private void Amend(OpenTune tune, Change change) => Obey(change, () => tune.Amend(change.Amendment, change.Id));

    /// <summary>A mistake in the step refuses the order.</summary>
    private void Obey(Order order, Action step)
    {
        _askers.Add(order, Sender);
        try
        {
            step();
        }
        catch (InputException refusal)
        {
            _askers.Refuse([order.Id], refusal);
        }
    }

    /// <summary>Trouble that is still there after a change on its way is reported again.</summary>
    private void Fail(OpenTune tune, string reason)
    {
        if (tune is { IsSettled: true, Latest.IsPlaying: true })
        {
            _setup.Logs.Node.TuneFailed(_name, reason);
            tune.Amend(Amendment.Failure(reason), order: Guid.Empty);
        }
    }

    private void Replan(OpenTune tune, Start start) => Obey(start, () =>
    {
        tune.RefuseIfCancelled();
        var attempt = new Attempt(start, start.Request, tune.Spec) { WasPaused = tune.Phase == Phase.Paused };
        _planning.Start(attempt);
        Enter(() => Replanning(tune, attempt));
    });

    /// <summary>The plan that is being made knows nothing of the amendment, so the attempt must remember it.</summary>
    private void AmendBoth(OpenTune tune, Attempt attempt, Order order, Amendment amendment) => Obey(order, () =>
    {
        var amended = attempt.With(amendment);
        tune.Amend(amendment, order.Id);
        Become(() => Replanning(tune, amended));
    });

    /// <summary>The plan needs a build, which a mere amendment is not to wait for.</summary>
    private void AmendBeforeBuild(OpenTune tune, Attempt attempt)
    {
        if (attempt.Order is not Start { IsOnlyAmendment: true })
        {
            return;
        }

        try
        {
            tune.Amend(attempt.Own.Then(attempt.Later), attempt.Id);
        }
        catch (InputException refusal)
        {
            _askers.Refuse(attempt.Orders, refusal);
        }
    }

    private async Task EndReplanningAsync(OpenTune tune, Attempt attempt, Attempt.Outcome outcome)
    {
        var refusal = outcome switch
        {
            Attempt.Planned planned => await AdoptAsync(tune, attempt, planned),
            Attempt.Failed failed => failed.Cause,
            _ => Attempt.Stopped(_name),
        };
        if (refusal is not null)
        {
            _askers.Refuse(attempt.Orders, refusal);
        }

        if (tune is { IsSettled: true, Latest: { IsOver: true } last })
        {
            await CloseAsync(tune, last);
        }
        else
        {
            Enter(() => Open(tune));
        }
    }

    /// <summary>Returns why the plan cannot be played, or null.</summary>
    private async Task<Exception?> AdoptAsync(OpenTune tune, Attempt attempt, Attempt.Planned planned)
    {
        try
        {
            await Task.Run(() => _claim.Accept(planned.Plan));
            tune.Adopt(planned.Plan, attempt);
            return null;
        }
        catch (Exception refusal) when (refusal is InputException or StoreException)
        {
            return refusal;
        }
    }

    private async Task CloseEarlyAsync(OpenTune tune, Close close)
    {
        _askers.Add(close, Sender);
        await CloseAsync(tune, await tune.ReadLastStatusAsync(PatienceForLastStatus));
        _askers.Answer([close.Id]);
    }

    private async Task CloseAsync(OpenTune tune, TuneStatus? last)
    {
        await tune.StopAsync();
        var hasEnded = last is { IsFinished: true } && tune.HasBeenUnfinished;
        await ReleaseAsync(new TuneNews(_name, last) { HasEnded = hasEnded });
        tune.AnswerOrders(_askers);
    }
}
