using Akka.Actor;
using Bspsa.Actors.Tuning;
using Bspsa.Planning;

namespace Bspsa.Actors.Hosting;

/// <summary>Plans one tune's attempts, one at a time, beside its actor. It tells the actor how each goes.</summary>
#pragma warning disable CA1001 // A token source with no timer has nothing to free.
internal sealed class PlanningThread(string name, QueueSetup setup, TuneClaim claim, IActorRef tune)
#pragma warning restore CA1001
{
    private CancellationTokenSource _interruption = new();
    private Task _running = Task.CompletedTask;

    public void Start(Attempt attempt)
    {
        _interruption = new CancellationTokenSource();
        var context = new PlanningContext(setup.Say ?? (step => setup.Logs.Node.Note(name, step)), _interruption.Token)
        {
            Turns = setup.Builds,
            OnResolved = (source, baseSource) => Tell(new Attempt.Resolved(attempt.Id, source, baseSource)),
            OnBuildStep = step => Tell(new Attempt.Stepped(attempt.Id, step)),
            ReadTune = claim.ReadOtherTune,
        };
        _running = Task.Factory.StartNew(
            () => Tell(Run(attempt, context)),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    /// <summary>The attempt still ends with an outcome.</summary>
    public void Interrupt() => _interruption.Cancel();

    /// <summary>Blocks until the attempt, if there is one, has ended with all that it started.</summary>
    public void Stop()
    {
        Interrupt();
        _running.Wait();
    }

    private Attempt.Outcome Run(Attempt attempt, PlanningContext context)
    {
        try
        {
            return Plan(attempt, context);
        }
        catch (Exception) when (context.Cancellation.IsCancellationRequested)
        {
            return new Attempt.Interrupted(attempt.Id);
        }
        catch (Exception failure)
        {
            return new Attempt.Failed(attempt.Id, failure);
        }
    }

    private Attempt.Planned Plan(Attempt attempt, PlanningContext context)
    {
        var plan = setup.Planner.Plan(attempt.Request, attempt.Stored, context);
        if (attempt.Before is { IsFinished: true } && plan.Spec.Equals(attempt.Stored))
        {
            return new Attempt.Planned(attempt.Id, plan, IsFinished: true);
        }

        claim.MakeStore();
        Tell(new Attempt.Examining(attempt.Id));
        var examined = setup.Planner.Examine(plan, attempt.Request.Changes, context);
        foreach (var note in examined.Notes())
        {
            setup.Logs.Node.Note(name, note);
        }

        foreach (var warning in examined.Spec.Warnings)
        {
            setup.Logs.Node.Warn(name, warning);
        }

        return new Attempt.Planned(attempt.Id, examined, IsFinished: false);
    }

    private void Tell(Attempt.News news) => tune.Tell(news, ActorRefs.NoSender);
}
