using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Persistence.TestKit;
using Bspsa.Actors.Tuning;
using Bspsa.Chess.Openings;
using Bspsa.Core.Statistics;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

/// <summary>The posterior and its supervisor, on a journal whose writes can be held up or failed.</summary>
public sealed class PosteriorTests : ActorTest
{
    private readonly ConcurrentQueue<object> _written = [];
    private readonly FakeJournal _store = new();
    private volatile Func<object, Task<bool>> _fails = _ => Task.FromResult(false);
    private TuneHandle _handle = null!;
    private IActorRef _tune = ActorRefs.Nobody;

    private IEnumerable<long> WrittenTickets => _written.OfType<PairPlayed>().Select(pair => pair.Ticket);

    [Fact]
    public async Task A_result_and_its_repeats_are_acknowledged_only_after_one_write()
    {
        await StartAsync();
        var write = HoldWrites();
        _tune.Tell(Record(Pair(1)), TestActor);
        _tune.Tell(Record(Pair(1, w: -2), "other"), TestActor);

        // A request needs no write, so its ticket shows that both results were handled and not answered.
        _tune.Tell(Request(slots: 1), TestActor);
        await ExpectMsgAsync<Ticket>();
        write.SetResult(false);

        Assert.Equal((1, 1), (await AcknowledgedAsync(), await AcknowledgedAsync()));
        Assert.Equal(1, await RecordAsync(Pair(1, w: 2)));
        Assert.Equal(new Pentanomial(0, 0, 0, 1, 0), (await _handle.AskAsync()).Pentanomial);
        Assert.Equal([1], WrittenTickets);
    }

    [Fact]
    public async Task A_result_that_can_wait_is_written_and_acknowledged_with_the_next()
    {
        await StartAsync();
        _tune.Tell(new RecordPair(Record(Pair(1))) { CanWait = true }, TestActor);
        await RequestAsync();
        Assert.Equal((false, 0), (HasMessages, WrittenTickets.Count()));

        Assert.Equal((1, 2), (await RecordAsync(Pair(2)), await AcknowledgedAsync()));
        Assert.Equal([1, 2], WrittenTickets);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_write_that_did_not_land_is_not_acknowledged_and_its_retry_counts(bool isRejected)
    {
        await StartAsync(isRejected: isRejected);
        _fails = happened => Task.FromResult(happened is PairPlayed);
        _tune.Tell(Record(Pair(1)), TestActor);
        await ReopenedAsync(times: 1);
        _fails = _ => Task.FromResult(false);

        Assert.Equal(0, (await _handle.AskAsync()).PairsDone);
        Assert.Equal(1, await RecordAsync(Pair(1)));
        Assert.Equal(1, (await _handle.AskAsync()).PairsDone);
    }

    [Fact]
    public async Task A_write_that_failed_but_landed_in_part_is_counted_once()
    {
        await StartAsync();
        var first = new TaskCompletionSource<bool>();
        _fails = happened => happened is PairPlayed { Ticket: 1 }
            ? first.Task
            : Task.FromResult(happened is PairPlayed { Ticket: 3 });
        Array.ForEach([1, 2, 3], ticket => _tune.Tell(Record(Pair(ticket)), TestActor));
        _tune.Tell(Request(slots: 1), TestActor);
        await ExpectMsgAsync<Ticket>();
        first.SetResult(false);
        Assert.Equal(1, await AcknowledgedAsync());
        await ReopenedAsync(times: 1);
        _fails = _ => Task.FromResult(false);
        Assert.Equal([1, 2], WrittenTickets);

        Assert.Equal((2, 3), (await RecordAsync(Pair(2)), await RecordAsync(Pair(3))));
        Assert.Equal([1, 2, 3], WrittenTickets);
        Assert.Equal(3, (await _handle.AskAsync()).PairsDone);
    }

    [Fact]
    public async Task An_implausible_result_is_dropped_with_a_warning_and_its_ticket_issued_again()
    {
        await StartAsync();
        var ticket = await RequestAsync();

        Assert.Equal(1, await RecordAsync(Pair(1, double.NaN)));
        Assert.Equal(ticket, await RequestAsync());
        Assert.Equal(["tune: a result from worker is dropped, because its score is impossible"], Told.Lines);
        Assert.Empty(WrittenTickets);
    }

    [Fact]
    public async Task Messages_that_are_malformed_or_for_another_tune_are_ignored()
    {
        await StartAsync();
        _tune.Tell(new RecordPair { Tune = "other", Pair = Pair(1) }, TestActor);
        _tune.Tell(new RecordPair { Tune = Id }, TestActor);
        _tune.Tell(new RequestTickets { Tune = "other", Slots = 1 }, TestActor);
        _tune.Tell(new RecordFaults { Tune = Id }, TestActor);
        _tune.Tell(new RecordFaults { Tune = Id, Faults = new() { Hangs = -1 } }, TestActor);
        _tune.Tell(new RecordFaults { Tune = "other", Faults = new() { Hangs = 1 } }, TestActor);
        _tune.Tell(new RecordFaults { Tune = Id, Faults = new() { Crashes = 2 } }, TestActor);
        _tune.Tell(new GetStatus(), TestActor);

        var status = await ExpectMsgAsync<TuneStatus>();
        Assert.Equal((0, new FaultCounts { Crashes = 2 }), (status.PairsDone, status.Faults));
    }

    [Fact]
    public async Task The_ticket_of_a_worker_that_lost_it_is_issued_again_unchanged()
    {
        await StartAsync();
        var lost = await RequestAsync();
        Assert.Equal(lost, await RequestAsync());
    }

    [Fact]
    public async Task A_ticket_takes_the_opening_after_those_already_used()
    {
        var (creation, openings) = (Creation(10), new GeneratedOpenings(chess960: false));
        creation.Spec.OpeningsUsed = 40;
        await StartAsync(creation, openings);

        var ticket = await RequestAsync();
        Assert.Equal(openings.Pick(creation.Spec.Seed, 40), new Opening(ticket.Fen, ticket.Moves));
    }

    [Theory]
    [InlineData((int)Phase.Paused, 1)]
    [InlineData((int)Phase.Failed, 1)]
    [InlineData((int)Phase.Cancelled, 0)]
    public async Task A_halted_tune_issues_nothing_and_takes_late_results_unless_cancelled(int phase, long counted)
    {
        await StartAsync();
        await ChangeAsync((Phase)phase);
        _tune.Tell(Request(slots: 1), TestActor);
        _tune.Tell(Record(Pair(1)), TestActor);
        _tune.Tell(new GetStatus(), TestActor);

        await ExpectMsgAsync<PairRecorded>();
        Assert.Equal(counted, (await ExpectMsgAsync<TuneStatus>()).PairsDone);
    }

    [Fact]
    public async Task A_last_result_that_comes_while_a_cancel_is_written_does_not_finish_the_tune()
    {
        await StartAsync(Creation(1));
        var write = HoldWrites();
        _tune.Tell(new Amend(Spec(1), Phase: new PhaseChanged { Phase = Phase.Cancelled }));
        _tune.Tell(Record(Pair(1)), TestActor);

        // An implausible result is answered at once, which shows that the one before it has arrived.
        Assert.Equal(0, await RecordAsync(Pair(0)));
        write.SetResult(false);

        Assert.Equal(1, await AcknowledgedAsync());
        Assert.Equal("cancelled", (await _handle.AskAsync()).State);
        Assert.Empty(WrittenTickets);
    }

    [Fact]
    public async Task A_cancel_that_comes_while_the_last_result_is_written_leaves_the_tune_finished()
    {
        await StartAsync(Creation(1));
        var write = HoldWrites();
        _tune.Tell(Record(Pair(1)), TestActor);
        _tune.Tell(new Amend(Spec(1), Phase: new PhaseChanged { Phase = Phase.Cancelled }));
        Assert.Equal(0, await RecordAsync(Pair(0)));
        write.SetResult(false);

        var status = await _handle.AskAsync();
        Assert.Equal(("finished", Phase.Active), (status.State, status.Phase));
        Assert.Empty(_written.OfType<PhaseChanged>());
    }

    [Fact]
    public async Task A_result_that_was_turned_away_does_not_let_its_repeats_in_twice()
    {
        await StartAsync();
        await ChangeAsync(Phase.Cancelled);
        TaskCompletionSource<bool> phase = new(), faults = new(), pair = new();
        var resumed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _fails = happened =>
        {
            // The faults' write begins once the change of phase has been applied.
            _ = happened is FaultsNoted && resumed.TrySetResult();
            return (happened switch { PhaseChanged => phase, FaultsNoted => faults, _ => pair }).Task;
        };
        _tune.Tell(new Amend(Spec(10), Phase: new PhaseChanged { Phase = Phase.Active }));
        _tune.Tell(new RecordFaults { Tune = Id, Faults = new() });
        await SendAsync();
        phase.SetResult(false);
        await resumed.Task;
        await SendAsync();
        faults.SetResult(false);
        Assert.Equal(1, await AcknowledgedAsync());
        await SendAsync();
        pair.SetResult(false);

        Assert.Equal(1, (await _handle.AskAsync()).PairsDone);
        Assert.Equal([1], WrittenTickets);

        // An implausible result is answered at once, which shows that the one before it has arrived.
        async Task SendAsync()
        {
            _tune.Tell(Record(Pair(1)), TestActor);
            Assert.Equal(0, await RecordAsync(Pair(0)));
        }
    }

    [Fact]
    public async Task A_worker_whose_results_are_always_impossible_loses_its_ticket_to_another()
    {
        await StartAsync();
        var broken = CreateTestProbe();
        _tune.Tell(new RequestTickets { Tune = Id, Worker = "broken", Slots = 1 }, broken);
        for (var i = 0; i < TicketIssuer.MostRefusals; i++)
        {
            Assert.Equal(1, (await broken.ExpectMsgAsync<Ticket>()).Number);
            _tune.Tell(Record(Pair(1, w: 9), "broken"), broken);
            await broken.ExpectMsgAsync<PairRecorded>();
        }

        Assert.Equal(1, (await RequestAsync()).Number);
    }

    [Fact]
    public async Task A_finished_tune_goes_on_when_extended()
    {
        await StartAsync(Creation(1));
        await RecordAsync(Pair(1));
        Assert.True((await _handle.AskAsync()).IsFinished);

        Assert.False((await _handle.AskAsync(new Amend(Spec(2)))).IsFinished);
        Assert.Equal(2, (await RequestAsync()).Number);
    }

    [Fact]
    public async Task An_amendment_is_written_once_and_cannot_shrink_or_change_the_experiment()
    {
        await StartAsync();
        var (reseeded, narrowed) = (Spec(30), Spec(30));
        (reseeded.Seed, narrowed.Parameters[0].Max) = (12, 50);
        var write = HoldWrites();
        TuneSpec[] specs = [Spec(20), Spec(20), Spec(15), reseeded, narrowed, Spec(30, "spsa")];
        Array.ForEach(specs, spec => _tune.Tell(new Amend(spec), ActorRefs.NoSender));
        await RequestAsync();
        write.SetResult(false);

        Assert.Equal(Spec(20), (await _handle.AskAsync()).Spec);
        Assert.Single(_written.OfType<TuneAmended>());
    }

    [Fact]
    public async Task A_journal_that_takes_claims_but_no_pairs_is_given_up_on()
    {
        await StartAsync();
        _fails = happened => Task.FromResult(happened is PairPlayed);
        await Patience.UntilAsync(() =>
        {
            _tune.Tell(Record(Pair(1)), ActorRefs.NoSender);
            return _handle.Stopped.IsCompleted;
        });

        await Assert.ThrowsAsync<StoreException>(() => _handle.Stopped);
        Assert.True(_store.Preparations >= PosteriorSupervisor.AttemptsWithoutOutages);
        Assert.Empty(Told.Lines);
    }

    [Fact]
    public async Task Outages_are_outlasted_and_each_is_told_once()
    {
        await StartAsync();
        _store.IsOutage = true;
        _fails = _ => Task.FromResult(_store.Preparations <= PosteriorSupervisor.AttemptsWithoutOutages);
        _tune.Tell(Record(Pair(1)), TestActor);
        await ReopenedAsync(times: 1);
        _fails = happened => Task.FromResult(happened is PairPlayed);
        _tune.Tell(Record(Pair(1)), TestActor);
        await ReopenedAsync(times: 2);

        string[] outage = ["tune: results wait until the journal is back: it failed", "tune: the journal is back"];
        Assert.Equal([.. outage, .. outage], Told.Lines);
    }

    private static RequestTickets Request(int slots) => new() { Tune = Id, Worker = "asker", Slots = slots };

    private async Task StartAsync(TuneCreated? creation = null, IOpenings? openings = null, bool isRejected = false)
    {
        var writes = TestJournal.FromRef(Akka.Persistence.Persistence.Instance.Apply(Sys).JournalFor(null)).OnWrite;
        await Patience.UntilAsync(async () =>
        {
            // The test kit allows itself only a few seconds.
            var set = isRejected ? writes.RejectIf(FailsAsync) : writes.FailIf(FailsAsync);
            await set.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return set.IsCompletedSuccessfully;
        });
        creation ??= Creation(10);
        _handle = new TuneHandle(Sys, creation, _store, Told);
        _tune = _handle.Actor;
        await _handle.AskAsync(new Amend(creation.Spec, openings));
    }

    private async Task<bool> FailsAsync(Akka.Persistence.IPersistentRepresentation row)
    {
        var fails = await _fails(row.Payload);
        if (!fails)
        {
            _written.Enqueue(row.Payload);
        }

        return fails;
    }

    private TaskCompletionSource<bool> HoldWrites()
    {
        var write = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        _fails = _ => write.Task;
        return write;
    }

    /// <summary>Waits for a new posterior, and fails if anything was acknowledged in the meantime.</summary>
    private async Task ReopenedAsync(int times)
    {
        await Patience.UntilAsync(() => _written.OfType<WriterClaimed>().Count() == times);
        var asker = CreateTestProbe();
        await Patience.UntilAsync(() =>
        {
            _tune.Tell(new GetStatus(), asker);
            return asker.HasMessages;
        });
        Assert.False(HasMessages);
    }

    private Task<TuneStatus> ChangeAsync(Phase phase) =>
        _handle.AskAsync(new Amend(Spec(10), Phase: new PhaseChanged { Phase = phase }));

    private async Task<Ticket> RequestAsync()
    {
        var pool = CreateTestProbe();
        await Patience.UntilAsync(() =>
        {
            _tune.Tell(new RequestTickets { Tune = Id, Worker = "worker", Slots = 1 }, pool);
            return pool.HasMessages;
        });
        return await pool.ExpectMsgAsync<Ticket>();
    }

    private Task<long> RecordAsync(PairPlayed pair)
    {
        _tune.Tell(Record(pair), TestActor);
        return AcknowledgedAsync();
    }

    private async Task<long> AcknowledgedAsync() => (await ExpectMsgAsync<PairRecorded>()).Ticket;

    private sealed class FakeJournal : ITuneJournal
    {
        private int _preparations;

        public int Preparations => Volatile.Read(ref _preparations);

        public bool IsOutage { get; set; }

        public long PrepareToWrite(long through)
        {
            Interlocked.Increment(ref _preparations);
            return 0;
        }

        public StoreException Explain(Exception cause) => new("it failed", cause) { IsOutage = IsOutage };
    }
}
