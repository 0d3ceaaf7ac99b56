using Akka.Actor;
using Bspsa.Actors.Dispatching;
using Bspsa.Actors.Tuning;
using Bspsa.Storage;

namespace Bspsa.Actors.Hosting;

/// <summary>
/// One tune's life in this process, in five states.
/// <code>
/// Closed ──▶ Planning ──▶ Building ──▶ Open ◀──▶ Replanning
///   ▲           └──────────────────────▶ │
///   └────────────────────────────────────┘
/// </code>
/// A request is planned on a thread, so no state waits for an engine. Brief writes to the store are awaited. This file
/// says what each state does with each message. The steps are in HostedTune.Unopened.cs and HostedTune.Opened.cs.
/// </summary>
internal sealed partial class HostedTune : ReceiveActor, IWithUnboundedStash
{
    private readonly string _name;
    private readonly QueueSetup _setup;
    private readonly TuneClaim _claim;
    private readonly ClosedTune _store;
    private readonly PlanningThread _planning;
    private readonly TuneOffer _offer;
    private readonly Askers _askers = new();

    public HostedTune(string name, QueueSetup setup, IActorRef dispatcher)
    {
        _name = name;
        _setup = setup;
        _claim = new TuneClaim(name, setup.Database);
        _store = new ClosedTune(name, _claim);
        _planning = new PlanningThread(name, setup, _claim, Self);
        _offer = new TuneOffer(dispatcher, Self);
        Closed();
    }

    public IStash Stash { get; set; } = null!;

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    protected override void PreRestart(Exception reason, object message)
    {
        base.PreRestart(reason, message);
        Announce(new TuneNews(_name, Status: null, reason, IsClosed: true));
        _askers.RefuseAll(reason);
    }

    protected override void PostStop()
    {
        _planning.Stop();
        _offer.Withdraw(tune: null);
        _claim.Release();
    }

    /// <summary>We hold nothing, not even the lock.</summary>
    private void Closed()
    {
        Receive<Close>(_ => Sender.Tell(new OrderDone()));
        ReceiveAsync<Order>(TakeAsync);
    }

    /// <summary>A request is being planned, and nothing of it is journalled. If it fails, it is only refused.</summary>
    private void Planning(Attempt attempt)
    {
        ReceiveAsync<Attempt.Resolved>(attempt.Owns, commits => EnqueueNewAsync(attempt, commits));
        ReceiveAsync<Attempt.Stepped>(attempt.Owns, news => EnqueueStoredAsync(attempt, news.Step));
        Receive<Attempt.Examining>(attempt.Owns, _ => JournalWarmUp.Start(Context.System));
        ReceiveAsync<Attempt.Planned>(attempt.Owns, planned => OpenAsync(attempt, planned, RefuseAsync));
        PlanAgainIfFilesWereAccepted(attempt, Planning);
        ReceiveAsync<Attempt.Failed>(attempt.Owns, failed => RefuseAsync(attempt, failed.Cause));
        ReceiveAsync<Attempt.Interrupted>(attempt.Owns, _ => AbandonAsync(attempt));

        Receive<Order>(Interrupts, Interrupt);
        ReceiveAsync<Change>(change => AmendAsync(attempt, change, change.Amendment, Planning));
        ReceiveAsync<Start>(
            start => start.IsOnlyAmendment && attempt.Stored is not null,
            start => AmendAsync(attempt, start, start.Amendment, Planning));
        Receive<Order>(_ => Stash.Stash());
    }

    /// <summary>
    /// The request is journalled, and its engine is queued, built or examined. If that fails, the tune has failed.
    /// </summary>
    private void Building(Attempt attempt)
    {
        ReceiveAsync<Attempt.Stepped>(attempt.Owns, news => ShowBuildAsync(news.Step));
        ReceiveAsync<Attempt.Examining>(attempt.Owns, _ => ShowCheckAsync(attempt));
        ReceiveAsync<Attempt.Planned>(attempt.Owns, planned => OpenAsync(attempt, planned, FailAsync));
        PlanAgainIfFilesWereAccepted(attempt, Building);
        ReceiveAsync<Attempt.Failed>(attempt.Owns, failed => FailAsync(attempt, failed.Cause));
        ReceiveAsync<Attempt.Interrupted>(attempt.Owns, _ => AbandonAsync(attempt));

        Receive<Close>(Interrupt);
        ReceiveAsync<Change>(change => ChangeWhileBuildingAsync(attempt, change));
        ReceiveAsync<Start>(start => AskAgainAsync(attempt, start));
        Receive<CarryOn>(IsUnderWayAlready);
    }

    /// <summary>Its posterior runs, and workers are offered it. It stays so while it is paused or has failed.</summary>
    private void Open(OpenTune tune)
    {
        ReceiveAsync<Published>(tune.IsAnswerToLatest, news => FollowOrCloseAsync(tune, news.Status));
        ReceiveTroubleOf(tune);

        ReceiveAsync<Close>(close => CloseEarlyAsync(tune, close));
        Receive<Change>(change => Amend(tune, change));
        Receive<Start>(start => Replan(tune, start));
        Receive<CarryOn>(IsUnderWayAlready);
    }

    /// <summary>It is open, and goes on as it is while another request for it is planned.</summary>
    private void Replanning(OpenTune tune, Attempt attempt)
    {
        Receive<Published>(tune.IsAnswerToLatest, news => FollowAndShow(tune, news.Status));
        ReceiveTroubleOf(tune);
        Receive<Attempt.Stepped>(attempt.Owns, _ => AmendBeforeBuild(tune, attempt));
        PlanAgainIfFilesWereAccepted(attempt, again => Replanning(tune, again));
        ReceiveAsync<Attempt.Outcome>(attempt.Owns, outcome => EndReplanningAsync(tune, attempt, outcome));

        Receive<Order>(Interrupts, Interrupt);
        Receive<Change>(change => AmendBoth(tune, attempt, change, change.Amendment));
        Receive<Start>(start => start.IsOnlyAmendment, start => AmendBoth(tune, attempt, start, start.Amendment));
        Receive<Start>(_ => Stash.Stash());
        Receive<CarryOn>(IsUnderWayAlready);
    }

    private void ReceiveTroubleOf(OpenTune tune)
    {
        Receive<StoreException>(
            _ => tune.IsChild(Sender), outage => _setup.Board.Publish(new TuneNews(_name, tune.Latest, outage)));
        Receive<PgnSubscriber.Broken>(_ => tune.IsChild(Sender), broken => Fail(tune, broken.Reason));
        Receive<Dispatcher.Unplayable>(news => tune.IsOffered(news.Generation), news => Fail(tune, news.Reason));
    }

    private void PlanAgainIfFilesWereAccepted(Attempt attempt, Action<Attempt> state) => Receive<Attempt.Failed>(
        failed => attempt.Owns(failed) && attempt.DeservesAnotherPlan,
        _ =>
        {
            var again = attempt.AcceptingChangedFiles();
            _planning.Start(again);
            Become(() => state(again));
        });

    private void Enter(Action state)
    {
        Become(state);
        Stash.UnstashAll();
    }

    private static bool Interrupts(Order order) => order is Close or Change { Halts: true };

    /// <summary>The order is obeyed as soon as the attempt has ended its programs.</summary>
    private void Interrupt(Order order)
    {
        _planning.Interrupt();
        Stash.Stash();
    }

    private static void IsUnderWayAlready(CarryOn order)
    {
        // Nobody waits for an answer.
    }

    /// <summary>The queue hears only that a tune has closed, since it may then owe a retry or a next step.</summary>
    private void Announce(TuneNews closed)
    {
        _setup.Board.Publish(closed);
        Context.Parent.Tell(closed);
    }
}
