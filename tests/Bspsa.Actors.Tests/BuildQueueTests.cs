using Akka.Actor;
using Akka.TestKit;
using Bspsa.Actors.Building;
using Bspsa.Actors.Running;
using Bspsa.Actors.Workers;
using Bspsa.Matches;
using Bspsa.Matches.Processes;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;
using Microsoft.Extensions.Logging.Abstractions;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

/// <summary>Builds beside a real worker of four slots. The test is its coordinator, and ends each pair.</summary>
public sealed class BuildQueueTests : ActorTest
{
    private const int Capacity = 4;

    private readonly IActorRef _builds;
    private readonly TestProbe _coordinator;
    private readonly TestProbe _pairs;

    public BuildQueueTests()
    {
        _builds = Sys.ActorOf<BuildQueue>();
        _coordinator = CreateTestProbe();
        _pairs = CreateTestProbe();
    }

    [Fact]
    public async Task Builds_take_turns_in_order_and_one_that_gives_up_holds_nobody_up()
    {
        var first = Want();
        var impatient = Want();
        var last = Want();
        await GrantedAsync();
        _builds.Tell(new BuildQueue.EndTurn(impatient));
        await AssertNotGrantedAsync();

        _builds.Tell(new BuildQueue.EndTurn(first));
        Assert.Equal(Cores.Count, await GrantedAsync());
        _builds.Tell(new BuildQueue.EndTurn(last));
        await AssertNotGrantedAsync();
    }

    [Fact]
    public async Task A_build_waits_for_half_the_slots_and_gives_them_back()
    {
        var pairs = await PlayAsync(isTimed: true);
        var turn = Want();
        await SlotsAreAsync(Capacity / 2);
        await FinishAsync(pairs[0]);
        await AssertNotGrantedAsync();

        await FinishAsync(pairs[1]);
        Assert.Equal((Cores.Count + 1) / 2, await GrantedAsync());
        _builds.Tell(new BuildQueue.EndTurn(turn));
        await SlotsAreAsync(Capacity);
    }

    [Fact]
    public async Task A_build_that_may_use_every_core_waits_for_the_last_timed_game()
    {
        var pairs = await PlayAsync(isTimed: true);
        Want(BuildSize.EveryCore);
        await SlotsAreAsync(0);
        foreach (var pair in pairs)
        {
            await AssertNotGrantedAsync();
            await FinishAsync(pair);
        }

        Assert.Equal(Cores.Count, await GrantedAsync());
    }

    [Fact]
    public async Task Games_with_no_clock_go_on_beside_a_build_that_may_use_every_core()
    {
        var pairs = await PlayAsync(isTimed: false);
        Want(BuildSize.EveryCore);
        await SlotsAreAsync(Capacity / 2);
        await FinishAsync(pairs[0]);
        await FinishAsync(pairs[1]);

        Assert.Equal(Cores.Count, await GrantedAsync());
    }

    private Guid Want(BuildSize size = BuildSize.SomeCores)
    {
        var want = new BuildQueue.WantTurn(Guid.NewGuid(), size);
        _builds.Tell(want, TestActor);
        return want.Turn;
    }

    private async Task<int> GrantedAsync() => (await ExpectMsgAsync<BuildQueue.TurnGranted>()).Cores;

    /// <summary>The queue answers this in its turn, so a grant would have come first.</summary>
    private async Task AssertNotGrantedAsync()
    {
        _builds.Tell(new Identify(0), TestActor);
        await ExpectMsgAsync<ActorIdentity>();
    }

    private async Task SlotsAreAsync(int slots) =>
        await _coordinator.FishForMessageAsync(message => (message as RequestTickets)?.Slots == slots);

    private async Task FinishAsync(TaskCompletionSource pair)
    {
        pair.SetResult();
        await _coordinator.FishForMessageAsync(message => message is RecordPair);
    }

    /// <summary>Fills every slot with a pair, which lasts until it is finished.</summary>
    private async Task<List<TaskCompletionSource>> PlayAsync(bool isTimed)
    {
        var players = new Players(stopping => new FakePlayer(_ =>
        {
            var pair = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _pairs.Ref.Tell(pair, ActorRefs.NoSender);
            pair.Task.Wait(stopping);
            return new PairOutcome(0, "", []);
        }));
        var logs = new NodeLogs(Told, Told, NullLoggerFactory.Instance);
        var setup = new RunnerSetup("fake", players, Capacity, Slowness: 1);
        var worker = Sys.ActorOf(Worker.Named("here", (_, _) => setup, _builds, logs));
        var games = isTimed ? new GameSpec { Tc = "10+0.1" } : new GameSpec { Nodes = 1000 };
        var tune = new Assignment { Tune = Id, Generation = 1, Priority = 1, Job = new Job { Games = games } };
        worker.Tell(new Worker.Connect(_coordinator));
        worker.Tell(new Assignments { Tunes = { tune } });
        await SlotsAreAsync(Capacity);

        List<TaskCompletionSource> pairs = [];
        for (var number = 1; number <= Capacity; number++)
        {
            worker.Tell(new Ticket { Tune = Id, Number = number, Plus = Pair(1).Plus, Minus = Pair(1).Minus });
            pairs.Add(await _pairs.ExpectMsgAsync<TaskCompletionSource>());
        }

        return pairs;
    }
}
