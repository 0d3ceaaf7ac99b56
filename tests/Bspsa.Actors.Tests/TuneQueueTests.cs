using Akka.Actor;
using Akka.TestKit;
using Bspsa.Actors.Hosting;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Protocol;
using Microsoft.Extensions.Logging.Abstractions;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

/// <summary>The queue and its children. A probe is the subscriber, and another the worker.</summary>
public sealed class TuneQueueTests : ActorTest
{
    private readonly QueueBoard _board = new();
    private readonly TestProbe _subscriber;
    private readonly IActorRef _queue;

    public TuneQueueTests()
    {
        _subscriber = CreateTestProbe();
        _board.Published += news => _subscriber.Ref.Tell(news);
        var logs = new NodeLogs(Told, Told, NullLoggerFactory.Instance);
        _board.Open(_queue = Sys.ActorOf(Props.Create(() => new TuneQueue(null, _board, logs, null))));
    }

    [Fact]
    public async Task An_order_is_answered_once_it_is_published_and_a_tune_at_rest_publishes_nothing()
    {
        await _board.ApplyAsync(Start(Name));
        Assert.Equal("running", _board.StatusOf(Name)?.State);
        await _board.ApplyAsync(new Order(Name, Phase.Paused));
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
        var slow = _board.ApplyAsync(new Order("slow", Phase.Active, (_, _, stop) =>
        {
            stop.WaitHandle.WaitOne();
            throw new OperationCanceledException(stop);
        }));
        await _board.ApplyAsync(Start(Name));
        Assert.False(slow.IsCompleted);

        _queue.Tell(new Order("slow", Phase.Cancelled), ActorRefs.NoSender);
        Assert.Contains("was stopped before", (await Assert.ThrowsAsync<InputException>(() => slow)).Message);
    }

    [Fact]
    public async Task A_child_that_crashes_is_restarted_alone_and_takes_the_next_order()
    {
        await _board.ApplyAsync(Start("other"));
        _queue.Tell(new Order(Name, Plan: (_, _, _) => throw new IOException("no disk")) { IsUnattended = true });

        var crash = await _subscriber.FishForMessageAsync<TuneNews>(news => news.Name == Name);
        Assert.Equal((true, "no disk"), (crash.IsClosed, crash.Failure?.Message));
        Assert.Single(_board.Problems);
        await _board.ApplyAsync(Start(Name));
        Assert.Equal(("running", "running"), (_board.StatusOf(Name)?.State, _board.StatusOf("other")?.State));
        Assert.Empty(_board.Problems);
        Assert.False(HasMessages);
    }

    [Fact]
    public async Task A_refused_change_leaves_the_tune_as_it_was()
    {
        await _board.ApplyAsync(Start(Name));
        await Assert.ThrowsAsync<InputException>(
            () => _board.ApplyAsync(new Order(Name, Phase.Active, (_, _, _) => throw new InputException("no"))));

        Assert.Equal(1, (await JoinAsync()).Offer.Priority);
    }

    private static Order Start(string name, long pairs = 10) => new(
        name,
        Phase.Active,
        (_, _, _) => new TunePlan(new TuneSpec(Spec(pairs)) { Name = name, Program = new() }, null, null));

    private async Task<(TestProbe Worker, IActorRef Dispatcher, Assignment Offer)> JoinAsync()
    {
        var (worker, dispatcher) = (CreateTestProbe(), await _queue.Ask<IActorRef>(new TuneQueue.GetDispatcher()));
        worker.Send(dispatcher, new WorkerReport { Worker = "w", Name = "attic" });
        return (worker, dispatcher, Assert.Single((await worker.ExpectMsgAsync<Assignments>()).Tunes));
    }
}
