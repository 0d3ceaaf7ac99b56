using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Actors.Tuning;
using Bspsa.Core;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>
/// One tune's life in this process. It obeys one order at a time: it has it planned, gives the result to the
/// posterior, and answers once that is journalled. Meanwhile it offers the tune to workers, and publishes its status.
/// </summary>
#pragma warning disable CA1001 // An actor's PostStop is its Dispose.
internal sealed class HostedTune : ReceiveActor, IWithTimers, IWithUnboundedStash
#pragma warning restore CA1001
{
    private readonly string _name;
    private readonly QueueBoard _board;
    private readonly IActorRef _dispatcher;
    private readonly NodeLogs _logs;
    private readonly TuneClaim _claim;
    private (Order Order, IActorRef Asker)? _current;
    private CancellationTokenSource _planning = new();
    private IActorRef? _writer;
    private Amend? _amend;
    private Offer? _offer;
    private TuneStatus? _latest;
    private TimeBudget? _time;
    private RateMeter _meter = new();
    private string? _pgnTrouble;
    private bool _isAmending;

    public HostedTune(string name, Database? database, QueueBoard board, IActorRef dispatcher, NodeLogs logs)
    {
        (_name, _board, _dispatcher, _logs) = (name, board, dispatcher, logs);
        _claim = new TuneClaim(name, database, logs.Node);
        Receive<Order>(Take);
        Receive<Prepared>(Open);
        ReceiveAsync<Status.Failure>(refusal => AnswerAsync(refusal.Cause));
        ReceiveAsync<Status.Success>(_ => AnswerAsync(failure: null));
        ReceiveAsync<Published>(news => _amend is not null && ReferenceEquals(news.Through, _amend), FollowAsync);
        Receive<Dispatcher.Unplayable>(news => news.Generation == _offer?.Generation, news => Fail(news.Reason));
        Receive<StoreException>(_ => _writer is not null, outage =>
        {
            Timers.CancelAll();
            board.Publish(new TuneNews(name, _latest, outage));
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public IStash Stash { get; set; } = null!;

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    protected override void PreRestart(Exception reason, object message)
    {
        base.PreRestart(reason, message);
        Announce(new TuneNews(_name, null, reason, IsClosed: true));
        Reply(reason);
    }

    protected override void PostStop()
    {
        _planning.Cancel();
        Withdraw();
        _claim.Release();
    }

    private void Take(Order order)
    {
        if (_current is not null)
        {
            if (_writer is null && order is { Phase: Phase.Paused or Phase.Cancelled })
            {
                _planning.Cancel();
            }

            Stash.Stash();
        }
        else if (_amend is not null && (order.Plan is null || order.IsUnattended))
        {
            _current = (order, Sender);
            Give(_amend with { Phase = order.Change ?? _amend.Phase }, isFresh: order.Phase == Phase.Active);
        }
        else
        {
            (_current, _planning) = ((order, Sender), new CancellationTokenSource());
            _claim.PrepareAsync(order, _planning.Token).PipeTo(Self);
        }
    }

    private void Open(Prepared prepared)
    {
        var (creation, journal) = (prepared.Creation, _claim.Journal);
        _writer ??= Context.ActorOf(Props.Create(() => new PosteriorSupervisor(creation, journal, _logs.Tunes)));
        (_offer, _time) = (new Offer(creation.Id, _name, Job: prepared.Job, Actor: _writer, Owner: Self), null);
        Give(prepared.Amend, isFresh: true);
    }

    /// <summary>A new generation makes the workers that had given up try again.</summary>
    private void Give(Amend amend, bool isFresh)
    {
        _offer = isFresh ? _offer! with { Generation = Random.Shared.NextInt64(1, long.MaxValue) } : _offer;
        (_amend, _isAmending) = (amend, true);
        _writer.Tell(amend);
    }

    private async Task FollowAsync(Published news)
    {
        var status = news.Status;
        var hasEnded = status.State != _latest?.State
            && (status.IsFinished ? _latest is not null : status.State == "failed");
        if (status.State != _latest?.State)
        {
            _logs.Node.StateChanged(_name, status.State, status.PairsDone, status.Spec.Pairs);
            _meter = new RateMeter();
        }

        var priority = status.IsPlaying ? Math.Max(1, status.Spec.Priority) : 0;
        if (_offer!.Job is not null && (_isAmending || priority != _offer.Priority))
        {
            _dispatcher.Tell(_offer = _offer with { Priority = priority });
        }

        _latest = status with { PairsPerSecond = status.IsPlaying ? _meter.Read(status.PairsDone) : null };
        _pgnTrouble = status.Spec.PgnPath == "" ? null : await Task.Run(_claim.CopyGames);
        _board.Publish(new TuneNews(_name, _latest) { HasEnded = hasEnded });
        if ((_time ??= new TimeBudget(status)).Look(status) is { } spent)
        {
            _writer.Tell(spent);
        }

        // Its pace and its hours move on even when no pair comes.
        Timers.CancelAll();
        if (status.IsPlaying)
        {
            Timers.StartSingleTimer(nameof(Published), news, TimeSpan.FromSeconds(status.Spec.Hours > 0 ? 0.5 : 5));
        }

        await (_isAmending || _current is null ? AnswerAsync(failure: null) : Task.CompletedTask);
        Fail(_pgnTrouble);
    }

    private void Fail(string? reason)
    {
        if (reason is not null && _current is null && _latest?.IsPlaying == true)
        {
            _logs.Node.TuneFailed(_name, reason);
            Take(new Order(_name, Phase.Failed) { Reason = reason, IsUnattended = true });
        }
    }

    /// <summary>Ends the order in hand, if any, and lets go of a tune that has no more to play.</summary>
    private async Task AnswerAsync(Exception? failure)
    {
        if (_current?.Order is { IsUnattended: true } or { IsQueued: true } && failure is not (null or InputException))
        {
            throw failure;
        }

        if (_offer?.Job is null || _latest!.IsOver)
        {
            Withdraw();
            await (_writer?.GracefulStop(TimeSpan.FromDays(1)) ?? Task.CompletedTask);
            await Task.Run(_claim.Release);
            Announce(new TuneNews(_name, _latest, _pgnTrouble is null ? null : new StoreException(_pgnTrouble), true)
            {
                HasEnded = failure is not null && _current?.Order.IsQueued == true
                    && !_planning.IsCancellationRequested,
            });
            (_writer, _amend, _offer, _latest, _pgnTrouble) = (null, null, null, null, null);
        }

        Reply(failure);
        (_current, _isAmending) = (null, false);
        Stash.UnstashAll();
    }

    private void Reply(Exception? failure)
    {
        if (_current is ({ IsUnattended: false }, var asker))
        {
            asker.Tell(failure is null ? Akka.Done.Instance : new Status.Failure(failure));
        }
    }

    /// <summary>Unless it is over, workers keep their results for whoever opens it next.</summary>
    private void Withdraw()
    {
        if (_offer is not null)
        {
            _dispatcher.Tell(
                _latest?.IsOver == true ? new Dispatcher.Withdraw(_offer.Tune) : new Offer(_offer.Tune, _name));
        }
    }

    private void Announce(TuneNews closed)
    {
        _board.Publish(closed);
        Context.Parent.Tell(closed);
    }
}
