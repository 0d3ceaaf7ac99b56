using Akka.Actor;
using Akka.TestKit;
using Bspsa.Actors.Dispatching;
using Bspsa.Actors.Hosting;
using Bspsa.Core;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;
using Bspsa.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

/// <summary>The queue and its children. A probe is the subscriber, and another the worker.</summary>
public sealed class TuneQueueTests : ActorTest
{
    private readonly QueueBoard _board = new();
    private readonly FakePlanner _planner = new();
    private readonly TestProbe _subscriber;
    private readonly IActorRef _queue;

    public TuneQueueTests()
    {
        _subscriber = CreateTestProbe();
        _board.Published += news => _subscriber.Ref.Tell(news);
        var logs = new NodeLogs(Told, Told, NullLoggerFactory.Instance);
        var setup = new QueueSetup(Database: null, _planner, BuildTurn.Uncontested, _board, logs);
        _queue = Sys.ActorOf(Props.Create(() => new TuneQueue(setup, null)));
        _board.Open(_queue);
    }

    [Fact]
    public async Task An_order_is_answered_once_it_is_published_and_a_tune_at_rest_publishes_nothing()
    {
        await _board.ApplyAsync(Start(Name));
        Assert.Equal("running", _board.StatusOf(Name)?.State);
        await _board.ApplyAsync(Halt(Name, Phase.Paused));
        Assert.Equal("paused", _board.StatusOf(Name)?.State);

        await _subscriber.FishForMessageAsync<TuneNews>(news => news.Status?.State == "paused");
        await _subscriber.ExpectNoMsgAsync(TimeSpan.FromMilliseconds(500));
    }

    [Fact]
    public async Task A_tune_that_finishes_says_so_once_and_is_taken_from_the_workers()
    {
        await _board.ApplyAsync(Start(Name, pairs: 1));
        var (worker, dispatcher, offer) = await JoinAsync();
        var ready = new TuneReport { Tune = offer.Tune, Generation = offer.Generation, Readiness = Readiness.Ready };
        worker.Send(dispatcher, new WorkerReport { Worker = "w", Name = "attic", Tunes = { ready } });
        worker.Send(dispatcher, new RecordPair { Tune = offer.Tune, Worker = "w", Pair = Pair(1) });

        await worker.FishForMessageAsync(message => message is Assignments { Tunes: [] });
        List<TuneNews> news = [];
        while (news is not [.., { IsClosed: true }])
        {
            news.Add(await _subscriber.ExpectMsgAsync<TuneNews>());
        }

        Assert.Equal("finished", Assert.Single(news, one => one.HasEnded).Status?.State);
        Assert.Equal("attic", Assert.Single(news[^1].Status!.Contributors).Name);
        Assert.Null(_board.StatusOf(Name));
    }

    [Fact]
    public async Task A_slow_plan_holds_up_only_its_own_tune_and_a_cancel_interrupts_it()
    {
        _planner.Before["slow"] = FakePlanner.Forever;
        var slow = _board.ApplyAsync(Start("slow"));
        await _board.ApplyAsync(Start(Name));
        Assert.False(slow.IsCompleted);

        _queue.Tell(Halt("slow", Phase.Cancelled), ActorRefs.NoSender);
        Assert.Contains("was stopped before", (await Assert.ThrowsAsync<InputException>(() => slow)).Message);
    }

    [Fact]
    public async Task A_child_that_crashes_is_restarted_alone_and_takes_the_next_order()
    {
        await _board.ApplyAsync(Start(Name));
        var posterior = await FirstPosteriorAsync();
        await _board.ApplyAsync(Start("other"));
        Crash(posterior);

        var crash = await _subscriber.FishForMessageAsync<TuneNews>(news => news.IsClosed);
        Assert.Equal((Name, "no disk"), (crash.Name, crash.Failure?.Message));
        Assert.Single(_board.Problems);
        await _board.ApplyAsync(Start(Name));
        Assert.Equal(("running", "running"), (_board.StatusOf(Name)?.State, _board.StatusOf("other")?.State));
        Assert.Empty(_board.Problems);
        Assert.False(HasMessages);
    }

    [Fact]
    public async Task A_plan_from_before_a_restart_is_not_taken_for_the_next_order()
    {
        await _board.ApplyAsync(Start(Name));
        _planner.Before[Name] = context =>
        {
            // It ends well, but only once its actor has begun to restart.
            TestActor.Tell("planning");
            context.Cancellation.WaitHandle.WaitOne();
            _planner.Before.Clear();
        };
        var stale = _board.ApplyAsync(Start(Name, pairs: 99));
        await ExpectMsgAsync("planning");
        var next = _board.ApplyAsync(Start(Name, pairs: 20));

        // The tune's own order is stashed, so it is taken before the stale plan comes.
        await _board.ApplyAsync(new Change(Name, new Amendment(Priority: 2)));
        Crash(await FirstPosteriorAsync());

        await Assert.ThrowsAsync<StoreException>(() => stale);
        Assert.Equal(20, (await next).Plan?.Spec.Pairs);
        Assert.Equal(20, _board.StatusOf(Name)?.Spec.Pairs);
    }

    [Fact]
    public async Task A_dispatcher_that_restarts_still_offers_every_tune()
    {
        await _board.ApplyAsync(Start(Name));
        var dispatcher = await _queue.Ask<IActorRef>(new TuneQueue.GetDispatcher());

        // No dictionary takes a null key.
        dispatcher.Tell(new Offer(null!, "broken"));

        Assert.Equal(Name, (await JoinAsync()).Offer.Job.Name);
    }

    [Fact]
    public async Task A_refused_change_leaves_the_tune_as_it_was()
    {
        await _board.ApplyAsync(Start(Name));
        _planner.Before[Name] = _ => throw new InputException("no");
        await Assert.ThrowsAsync<InputException>(() => _board.ApplyAsync(Start(Name)));

        Assert.Equal(1, (await JoinAsync()).Offer.Priority);
    }

    [Fact]
    public async Task A_change_that_comes_while_an_open_tune_is_planned_again_is_kept_unless_it_asks_for_less()
    {
        using var gate = new ManualResetEventSlim();
        await _board.ApplyAsync(Start(Name));
        _planner.Before[Name] = context => gate.Wait(context.Cancellation);
        var extended = _board.ApplyAsync(Start(Name, pairs: 20));
        await _board.ApplyAsync(new Change(Name, new Amendment(Priority: 7)));
        var smaller = new ResumeRequest(Name, new Changes { Budget = new Budget(Pairs: 15) });
        await Assert.ThrowsAsync<InputException>(() => _board.ApplyAsync(new Start(smaller)));
        Assert.Equal((10, 7), PairsAndPriority());

        gate.Set();
        await extended;
        Assert.Equal((20, 7), PairsAndPriority());

        (long?, int?) PairsAndPriority() => (_board.StatusOf(Name)?.Spec.Pairs, _board.StatusOf(Name)?.Spec.Priority);
    }

    private static Start Start(string name, long pairs = 10) => new(FakePlanner.Request(name, pairs));

    private static Change Halt(string name, Phase phase) => new(name, new Amendment(phase));

    /// <summary>As a broken store does.</summary>
    private static void Crash(IActorRef posterior) => posterior.Tell(new Status.Failure(new StoreException("no disk")));

    /// <summary>The supervisor that is the first child of the first tune.</summary>
    private Task<IActorRef> FirstPosteriorAsync() =>
        Sys.ActorSelection(_queue.Path / "$a" / "$a").ResolveOne(Patience.Limit);

    private async Task<(TestProbe Worker, IActorRef Dispatcher, Assignment Offer)> JoinAsync()
    {
        var worker = CreateTestProbe();
        var dispatcher = await _queue.Ask<IActorRef>(new TuneQueue.GetDispatcher());
        worker.Send(dispatcher, new WorkerReport { Worker = "w", Name = "attic" });
        return (worker, dispatcher, Assert.Single((await worker.ExpectMsgAsync<Assignments>()).Tunes));
    }
}
