using Akka.Actor;
using Bspsa.Actors.Dispatching;
using Bspsa.Planning.Requests;
using Bspsa.Storage;

namespace Bspsa.Actors.Hosting;

/// <summary>
/// The tunes that this process writes, a child for each: any number under <c>serve</c>, and one at a time under
/// <c>tune</c>. A child that fails is restarted, closed. A coordinator then has it carry on, after a longer wait each
/// time.
/// </summary>
internal sealed class TuneQueue : ReceiveActor, IWithTimers
{
    private const int LongestRetrySeconds = 30;

    private readonly QueueSetup _setup;
    private readonly IActorRef _dispatcher;
    private readonly Dictionary<string, IActorRef> _tunes = [];
    private readonly Dictionary<string, Failures> _failures = [];

    /// <summary><paramref name="role"/> is a child that lives as long as the queue.</summary>
    public TuneQueue(QueueSetup setup, Props? role)
    {
        _setup = setup;
        _dispatcher = Context.ActorOf(Dispatcher.Keeping(new Roster(), setup.Logs.Node), "dispatcher");
        if (role is not null)
        {
            Context.ActorOf(role, "role");
        }

        Receive<Order>(order => TuneNamed(order.Name).Forward(order));
        Receive<TuneNews>(FollowUp);
        Receive<GetDispatcher>(_ => Sender.Tell(_dispatcher));
        Receive<Dispatcher.GetWorkers>(_dispatcher.Forward);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PostStop() => _setup.Board.Close();

    private IActorRef TuneNamed(string name)
    {
        if (!_tunes.TryGetValue(name, out var tune))
        {
            tune = Context.ActorOf(Props.Create(() => new HostedTune(name, _setup, _dispatcher)));
            _tunes[name] = tune;
        }

        return tune;
    }

    /// <summary>Under <c>tune</c>, the command does this itself.</summary>
    private void FollowUp(TuneNews closed)
    {
        if (!_setup.Board.IsCoordinator)
        {
            return;
        }

        if (closed.IsToBeRetried)
        {
            RetryLater(closed.Name, closed.Failure!);
            return;
        }

        _failures.Remove(closed.Name);
        var verification = closed.Status is { } tune ? VerifyRequest.Owed(tune) : null;
        var longerTest = closed.Status is { } test ? ThenRequest.After(test, Changes.None)?.Name : null;
        if ((closed.Next ?? verification ?? longerTest) is { } next)
        {
            Self.Tell(new CarryOn(next), ActorRefs.NoSender);
        }
    }

    private void RetryLater(string name, Exception failure)
    {
        var earlier = _failures.GetValueOrDefault(name) ?? new Failures(Count: 0, LastCause: "");
        if (failure.Message != earlier.LastCause && failure is not StoreException { IsTaken: true })
        {
            _setup.Logs.Node.Retrying(name, failure.Message);
        }

        var count = earlier.Count + 1;
        _failures[name] = new Failures(count, failure.Message);

        // An outage may end at any moment, and asking costs nothing.
        var seconds = failure is StoreException { IsOutage: true } ? 1 : Math.Min(count, LongestRetrySeconds);
        Timers.StartSingleTimer(name, new CarryOn(name), TimeSpan.FromSeconds(seconds));
    }

    internal sealed record GetDispatcher;

    private sealed record Failures(int Count, string LastCause);
}
