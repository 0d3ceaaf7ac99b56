using System.Diagnostics;
using Akka.Actor;
using Akka.Pattern;
using Akka.TestKit;
using Bspsa.Actors.Running;
using Bspsa.Matches;
using Bspsa.Protocol;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

/// <summary>The test is the pool's source of tickets, and it decides how each attempt at a pair ends.</summary>
public sealed class RunnerPoolTests : ActorTest
{
    private readonly TestProbe _attempts;
    private readonly TestProbe _requests;
    private readonly HashSet<long> _delivered = [];
    private Players _players;
    private IDuelBuilder? _duels;
    private IActorRef _pool = ActorRefs.Nobody;
    private int _disposed;

    public RunnerPoolTests()
    {
        (_attempts, _requests) = (CreateTestProbe(), CreateTestProbe());
        _players = new Players(stopping => new FakePlayer(
            pairing =>
            {
                var attempt = new Attempt(pairing, new(TaskCreationOptions.RunContinuationsAsynchronously));
                _attempts.Ref.Tell(attempt, ActorRefs.NoSender);
                return attempt.Outcome.Task.WaitAsync(stopping).GetAwaiter().GetResult();
            },
            () => Interlocked.Increment(ref _disposed)));
    }

    [Fact]
    public async Task A_result_is_sent_again_and_its_ticket_held_until_it_is_acknowledged()
    {
        Start(slots: 1, 7);
        (await AttemptAsync()).Finish();
        var first = await ExpectMsgAsync<RecordPair>();
        Assert.Equal(Record(Pair(7)), first);

        _pool.Tell(new PairRecorded { Tune = "other", Ticket = 7 });
        _pool.Tell(new RunnerPool.Tick());
        _pool.Tell(new RunnerPool.Tick());
        Assert.Equal(first, await ExpectMsgAsync<RecordPair>());
        await _requests.FishForMessageAsync<RequestTickets>(request => request.Held is [7]);
        Assert.Equal(1, (await StateAsync()).Held);

        Acknowledge(7);
        Assert.Equal(0, (await StateAsync()).Held);
    }

    [Fact]
    public async Task A_spare_ticket_is_played_before_the_last_result_is_acknowledged()
    {
        Start(slots: 1, 1, 2);
        Assert.Equal((1, 2), ((await AttemptAsync()).Finish(), (await AttemptAsync()).Finish()));
        await Patience.UntilAsync(async () => await StateAsync() is { Held: 2, Playing: 0 });
    }

    [Theory]
    [InlineData(1, 1000, 150, 1)]
    [InlineData(8, 1000, 150, 3)]
    [InlineData(8, 60_000, 150, 0)]
    [InlineData(2, 200, 5000, 8)]
    [InlineData(2, 50, 1, 8)]
    public void Spare_tickets_cover_the_way_to_the_coordinator(int slots, int pairMs, int lagMs, int spare)
    {
        var prefetch = new Prefetch();
        prefetch.Played(TimeSpan.FromMilliseconds(pairMs));
        Assert.Equal(0, prefetch.Spare(slots));
        prefetch.Acknowledged(TimeSpan.FromMilliseconds(lagMs));
        Assert.Equal(spare, prefetch.Spare(slots));
    }

    [Theory]
    [InlineData(2, 19, 21)]
    [InlineData(8, 1, 16)]
    public async Task Tickets_are_held_a_whole_duel_ahead_so_that_the_next_is_built_in_time(
        int slots, int hold, int tickets)
    {
        _duels = new UnusedBuilder(hold);
        Start(slots);

        Assert.Equal(tickets, (await _requests.ExpectMsgAsync<RequestTickets>()).Slots);
    }

    [Fact]
    public async Task A_pair_that_failed_is_played_again_before_those_that_wait()
    {
        Start(slots: 1, 1, 2);
        (await AttemptAsync()).Fail(FaultKind.Crash);

        Assert.Equal(1, (await AttemptAsync()).Finish());
    }

    [Fact]
    public void A_result_is_repeated_ever_more_seldom()
    {
        var ticket = new HeldTicket(TicketOf(1));
        ticket.Finish(new PairOutcome(0, "", []));
        Assert.Equal([2, 4, 8, 16, 24], Enumerable.Range(1, 30).Where(_ => ticket.CountTick()));
    }

    [Fact]
    public async Task Repeated_foreign_and_malformed_tickets_and_early_acknowledgements_are_ignored()
    {
        Start(slots: 1, 1, 1);
        _pool.Tell(new Ticket(TicketOf(2)) { Tune = "other" });
        _pool.Tell(new Ticket { Tune = Id, Number = 3 });
        _pool.Tell(TicketOf(4));
        Acknowledge(1);
        Assert.Equal(2, (await StateAsync()).Held);

        Assert.Equal((1, 4), ((await AttemptAsync()).Finish(), (await AttemptAsync()).Finish()));
    }

    [Fact]
    public async Task A_failed_pair_is_replayed_by_a_new_player_that_knows_the_suspects()
    {
        Start(slots: 1, 1);
        List<Sides> suspects = [];
        foreach (var side in new[] { Sides.None, Sides.Minus, Sides.Plus })
        {
            var failing = await AttemptAsync();
            suspects.Add(failing.Pairing.Suspects);
            failing.Fail(FaultKind.Crash, side);
        }

        var last = await AttemptAsync();
        last.Finish(new Fault(FaultKind.Hang, Sides.Plus, "it hung"));

        Assert.Equal([Sides.None, Sides.None, Sides.Minus], suspects);
        Assert.Equal(Sides.Plus | Sides.Minus, last.Pairing.Suspects);
        var counts = new FaultCounts { Crashes = 3, Hangs = 1 };
        Assert.Equal(counts, (await ResultAsync()).Faults);
        Assert.Equal(new RunnerPool.State(1, 0, 1, counts, null, Serial: 0), await StateAsync());
        Assert.Equal(3, Told.Lines.Count(line => line == "tune: pair 1 is played again, because it broke"));
        await Patience.UntilAsync(() => _disposed == 3);
    }

    [Fact]
    public async Task A_pair_that_keeps_failing_makes_the_pool_give_up_for_good()
    {
        Start(slots: 1, 1);
        for (var i = 0; i < RunnerPool.AttemptsAtOnePair; i++)
        {
            (await AttemptAsync()).Fail(FaultKind.Hang);
        }

        Assert.Equal(new FaultCounts { Hangs = 4 }, (await ExpectMsgAsync<RecordFaults>()).Faults);
        _pool.Tell(new RunnerPool.SetSlots(2));
        _pool.Tell(TicketOf(2));
        var state = await StateAsync();
        Assert.Equal(0, state.Held);
        Assert.Equal(
            "pair 1 failed 4 times; the last time, it broke\ndetails\n  If it is only slow, raise --timeout.",
            state.Failure);
    }

    [Fact]
    public async Task A_player_that_cannot_be_made_is_a_failure_and_not_a_hang()
    {
        _players = new Players(_ => throw new IOException("too many open files"));
        Start(slots: 1, 1);

        await ExpectMsgAsync<RecordFaults>();
        Assert.EndsWith("the pair could not be played: too many open files", (await StateAsync()).Failure);
    }

    [Fact]
    public async Task Only_an_unbroken_run_of_forfeits_makes_the_pool_give_up()
    {
        const int Run = RunnerPool.ForfeitedPairsInARow;
        Start(slots: 1);
        for (var ticket = 1; ticket <= 2 * Run; ticket++)
        {
            Assert.Null((await StateAsync()).Failure);
            _pool.Tell(TicketOf(ticket));
            var kind = ticket == Run ? FaultKind.TimeLoss : FaultKind.IllegalMove;
            (await AttemptAsync()).Finish(new Fault(kind, Sides.Plus, "it erred"));
            Assert.Equal(ticket, (await ResultAsync()).Ticket);
        }

        Assert.Equal("20 pairs in a row had a forfeit; in the last, it erred", (await StateAsync()).Failure);
    }

    [Fact]
    public async Task Growing_plays_more_at_once_and_shrinking_lets_pairs_finish_first()
    {
        Start(slots: 1, 1, 2, 3);
        var first = await AttemptAsync();
        _pool.Tell(new RunnerPool.SetSlots(3));
        Attempt[] playing = [first, await AttemptAsync(), await AttemptAsync()];
        await _requests.FishForMessageAsync<RequestTickets>(request => request.Slots == 3);

        _pool.Tell(new RunnerPool.SetSlots(1));
        await StateAsync();
        Array.ForEach(playing, attempt => attempt.Finish());
        long[] results = [(await ResultAsync()).Ticket, (await ResultAsync()).Ticket, (await ResultAsync()).Ticket];
        Assert.Equal([1, 2, 3], results.Order());
        await Patience.UntilAsync(() => _disposed == 2);

        _pool.Tell(TicketOf(4));
        Assert.Equal(4, (await AttemptAsync()).Pairing.Number);
    }

    [Fact]
    public async Task A_drain_finishes_what_is_in_play_and_starts_or_replays_nothing()
    {
        Start(slots: 2, 1, 2, 3);
        var (good, bad) = (await AttemptAsync(), await AttemptAsync());
        _pool.Tell(new RunnerPool.SetSlots(0));
        _pool.Tell(TicketOf(4));
        Assert.Equal(2, (await StateAsync()).Held);

        bad.Fail(FaultKind.Crash);
        Assert.Equal(new FaultCounts { Crashes = 1 }, (await ExpectMsgAsync<RecordFaults>()).Faults);
        good.Finish();
        Acknowledge((await ResultAsync()).Ticket);

        Assert.Equal(new RunnerPool.State(0, 0, 1, new FaultCounts { Crashes = 1 }, null, 0), await StateAsync());
        await Patience.UntilAsync(() => _disposed == 2);
        Assert.False(_attempts.HasMessages);
    }

    [Fact]
    public async Task Stopping_the_pool_ends_players_in_the_middle_of_a_pair()
    {
        Start(slots: 2, 1, 2);
        await AttemptAsync();
        await AttemptAsync();
        Sys.Stop(_pool);

        await _players.WhenAllEnded().WaitAsync(Patience.Limit);
        Assert.Equal(2, _disposed);
    }

    [Fact]
    public async Task A_runner_waits_longer_after_each_failure_until_it_finishes_a_pair()
    {
        var runner = Sys.ActorOf(MatchRunner.Supervised(TestActor, _players));
        var pairing = new Pairing(1, 0, [], [], null);
        await ExpectMsgAsync<MatchRunner.Ready>();
        foreach (var leastMilliseconds in new[] { 100, 200, 400 })
        {
            runner.Tell(pairing);
            var attempt = await AttemptAsync();
            var clock = Stopwatch.StartNew();
            attempt.Fail(FaultKind.Crash);
            await ExpectMsgAsync<Fault>();
            await ExpectMsgAsync<MatchRunner.Ready>();

            // Load can only lengthen the wait. The allowance is for the scheduler's coarser clock.
            Assert.True(clock.ElapsedMilliseconds >= 0.8 * leastMilliseconds);
        }

        Assert.Equal(3, await RestartsAsync());
        runner.Tell(pairing);
        (await AttemptAsync()).Finish();
        await Patience.UntilAsync(async () => await RestartsAsync() == 0);

        async Task<int> RestartsAsync() => (await runner.Ask<BackoffSupervisor.RestartCount>(
            BackoffSupervisor.GetRestartCount.Instance, Patience.Limit)).Count;
    }

    private static Ticket TicketOf(long number) =>
        new() { Tune = Id, Number = number, Plus = Pair(number).Plus, Minus = Pair(number).Minus };

    private void Start(int slots, params long[] tickets)
    {
        var source = ActorOf(actor =>
        {
            actor.Receive<RequestTickets>((request, _) => _requests.Ref.Tell(request));
            actor.ReceiveAny((message, _) => TestActor.Tell(message));
        });
        var address = new PoolAddress(Id, Name, "worker", source);
        _pool = Sys.ActorOf(PoolParent.Of(address, _players, Told, _duels));
        _pool.Tell(new RunnerPool.SetSlots(slots));
        foreach (var ticket in tickets)
        {
            _pool.Tell(TicketOf(ticket));
        }
    }

    private void Acknowledge(long ticket) => _pool.Tell(new PairRecorded { Tune = Id, Ticket = ticket });

    private async Task<Attempt> AttemptAsync() => await _attempts.ExpectMsgAsync<Attempt>();

    /// <summary>The next result that is not a repeat.</summary>
    private async Task<PairPlayed> ResultAsync() =>
        (await FishForMessageAsync<RecordPair>(result => _delivered.Add(result.Pair.Ticket))).Pair;

    private Task<RunnerPool.State> StateAsync() => PoolParent.StateAsync(_pool);

    private sealed record UnusedBuilder(int PairsPerDuel) : IDuelBuilder
    {
        public BuiltDuel Build(DuelValues values, CancellationToken cancellation) => throw new UnreachableException();
    }

    private sealed record Attempt(Pairing Pairing, TaskCompletionSource<PairOutcome> Outcome)
    {
        public long Finish(params Fault[] faults)
        {
            Outcome.SetResult(new PairOutcome(1, "", faults));
            return Pairing.Number;
        }

        public void Fail(FaultKind kind, Sides side = Sides.None) =>
            Outcome.SetException(new PairFailedException(new Fault(kind, side, "it broke\ndetails")));
    }
}
