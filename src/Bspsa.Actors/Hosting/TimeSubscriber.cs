using Akka.Actor;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>A subscriber to an open tune. If that has a budget of time, it tells the posterior what is spent.</summary>
internal sealed class TimeSubscriber : ReceiveActor, IWithTimers
{
    private readonly IActorRef _posterior;
    private TimeBudget? _budget;

    public TimeSubscriber(IActorRef posterior)
    {
        _posterior = posterior;
        Receive<TuneStatus>(Look);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private void Look(TuneStatus status)
    {
        Timers.CancelAll();
        if (status.Spec.Hours <= 0)
        {
            _budget = null;
            return;
        }

        if (_budget?.IsFor(status.Spec) != true)
        {
            _budget = new TimeBudget(status, TimeProvider.System);
        }

        if (_budget.Look(status) is { } spent)
        {
            _posterior.Tell(spent);
        }

        // The hours go by even when no pair comes.
        if (_budget.UntilNextLook is { } wait)
        {
            Timers.StartSingleTimer(nameof(Look), status, wait);
        }
    }
}
