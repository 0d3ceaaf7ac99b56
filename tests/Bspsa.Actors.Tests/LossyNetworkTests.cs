using Akka.Actor;
using Bspsa.Actors.Running;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

/// <summary>Whole tunes on SQLite, through a lossy relay, with the posterior killed at random.</summary>
public sealed class LossyNetworkTests : IDisposable
{
    private const int Kills = 4;

    private readonly ScratchStore _store = new();
    private readonly HashSet<long> _journalled = [];
    private readonly HashSet<long> _acknowledged = [];
    private readonly List<long> _acknowledgedEarly = [];
    private long _eventsSeen;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Several_pools_finish_with_exactly_the_budget(int seed)
    {
        var status = await RunAsync(pairs: 700, pools: 3, slots: 5, seed);

        var events = _store.Events();
        Assert.Equal(Enumerable.Range(1, 700), events.OfType<PairPlayed>().Select(pair => (int)pair.Ticket).Order());
        AssertSameBelief(Replay(events).Status(), status);
        AssertSameBelief(status, _store.Tune().ReadStatus());
    }

    [Fact]
    public async Task At_concurrency_1_the_result_is_that_of_an_undisturbed_run()
    {
        var status = await RunAsync(pairs: 100, pools: 1, slots: 1, seed: 3);

        var undisturbed = History(100, 100);
        Assert.Equal(undisturbed.OfType<PairPlayed>(), _store.Tune().ReadPairs());
        AssertSameBelief(Replay(undisturbed).Status(), status);
    }

    public void Dispose() => _store.Dispose();

    private async Task<TuneStatus> RunAsync(int pairs, int pools, int slots, int seed)
    {
        var (log, random, players) = (new LogLines(), new Random(seed), FakePlayer.All(Judge));
        var killAt = Enumerable.Range(0, Kills).Select(_ => random.Next(1, pairs * 3 / 4)).ToHashSet();
        await using var host = await _store.StartHostAsync();
        await using var tune = new TuneHandle(host.System, Creation(pairs), new Undying(_store.Tune()), log);
        var posterior = host.System.ActorSelection(tune.Actor.Path / "*" / "*");
        Action<long> acknowledged = ticket =>
        {
            lock (_journalled)
            {
                CheckIsJournalled(ticket);
                if (_acknowledged.Add(ticket) && killAt.Contains(_acknowledged.Count))
                {
                    posterior.Tell(Kill.Instance);
                }
            }
        };
        var actors = Enumerable.Range(0, pools).Select(i =>
        {
            var relay = host.System.ActorOf(Props.Create<LossyRelay>(tune.Actor, (10 * seed) + i, acknowledged));
            var address = new PoolAddress(Id, Name, $"worker {i}", relay);
            return host.System.ActorOf(PoolParent.Of(address, players, log));
        }).ToList();
        actors.ForEach(pool => pool.Tell(new RunnerPool.SetSlots(slots, IsOneAtATime: slots == 1)));

        var reader = _store.Tune();
        await Patience.UntilAsync(async () =>
        {
            // Hurries the pools' retries. They must end up holding nothing.
            actors.ForEach(pool => pool.Tell(new RunnerPool.Tick()));
            var states = await Task.WhenAll(actors.Select(PoolParent.StateAsync));
            return reader.ReadOutline() is { IsFinished: true } && states.All(state => state.Held == 0);
        });

        var status = await tune.AskAsync();
        Assert.Empty(_acknowledgedEarly);
        Assert.NotEmpty(_store.Events().OfType<WriterClaimed>());
        return status;
    }

    private void CheckIsJournalled(long ticket)
    {
        if (!_journalled.Contains(ticket))
        {
            var journal = _store.Tune().Journal;
            foreach (var (number, happened) in journal.Events(_eventsSeen, journal.LastNumber()))
            {
                _eventsSeen = number;
                _journalled.Add((happened as PairPlayed)?.Ticket ?? 0);
            }
        }

        if (!_journalled.Contains(ticket))
        {
            _acknowledgedEarly.Add(ticket);
        }
    }

    /// <summary>Calls every failure an outage, or the supervisor would give up at the third kill.</summary>
    private sealed class Undying(StoredTune tune) : ITuneJournal
    {
        public long PrepareToWrite(long through) => tune.PrepareToWrite(through);

        public StoreException Explain(Exception cause) => new(cause.Message, cause) { IsOutage = true };
    }
}
