using Akka.Actor;
using Bspsa.Planning;
using Bspsa.Storage;

namespace Bspsa.Actors.Hosting;

/// <summary>
/// The tunes that this process writes, a child for each: any number under <c>serve</c>, and one under <c>tune</c>.
/// A child that fails is restarted, closed. A coordinator then has it carry on, after a longer wait each time.
/// </summary>
internal sealed class TuneQueue : ReceiveActor, IWithTimers
{
    private const int LongestRetrySeconds = 30;

    private readonly QueueBoard _board;
    private readonly Dictionary<string, IActorRef> _tunes = [];
    private readonly Dictionary<string, (int Count, string Cause)> _failures = [];

    /// <summary>With no database, nothing is kept. <paramref name="role"/> is a child that lives as long.</summary>
    public TuneQueue(Database? database, QueueBoard board, NodeLogs logs, Props? role)
    {
        _board = board;
        var dispatcher = Context.ActorOf(Props.Create(() => new Dispatcher(logs.Node)), "dispatcher");
        _ = role is null ? null : Context.ActorOf(role, "role");
        Receive<GetDispatcher>(_ => Sender.Tell(dispatcher));
        Receive<Dispatcher.GetWorkers>(dispatcher.Forward);
        Receive<Order>(order => (_tunes[order.Name] = _tunes.GetValueOrDefault(order.Name)
            ?? Context.ActorOf(Props.Create(() => new HostedTune(order.Name, database, board, dispatcher, logs))))
            .Forward(order));
        Receive<TuneNews>(_ => board.Orders is not null, news =>
        {
            _failures.Remove(news.Name, out var before);
            if (news is { Status: null, Failure: { } failure })
            {
                if (failure.Message != before.Cause && failure is not StoreException { IsTaken: true })
                {
                    logs.Node.Retrying(news.Name, failure.Message);
                }

                _failures[news.Name] = (before.Count + 1, failure.Message);
                var wait = failure is StoreException { IsOutage: true } ? 1 : before.Count + 1;
                Timers.StartSingleTimer(
                    news.Name,
                    board.Orders!.CarryOn(news.Name),
                    TimeSpan.FromSeconds(Math.Min(wait, LongestRetrySeconds)));
            }
            else if (news.Status is { } tune && VerificationPlanner.Owed(tune) is { } verification)
            {
                Self.Tell(board.Orders!.CarryOn(verification), ActorRefs.NoSender);
            }
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PostStop() => _board.Close();

    internal sealed record GetDispatcher;
}
