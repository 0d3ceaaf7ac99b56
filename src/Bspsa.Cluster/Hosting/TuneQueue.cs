using System.Collections.Concurrent;
using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Tuning;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;

namespace Bspsa.Cluster.Hosting;

/// <summary>
/// The tunes that this process writes: any number under <c>serve</c>, and one under <c>tune</c>. Changes to a tune
/// take turns, and never wait on another tune.
/// </summary>
internal sealed class TuneQueue : IAsyncDisposable
{
    private static readonly TimeSpan PatienceForStatus = TimeSpan.FromSeconds(2);

    private readonly ActorSystem _system;
    private readonly Database? _database;
    private readonly NodeLogs _logs;
    private readonly ConcurrentDictionary<string, SemaphoreSlim> _turns = [];
    private readonly ConcurrentDictionary<string, HostedTune> _hosted = [];
    private bool _isClosed;

    /// <summary>With no database, nothing is kept.</summary>
    public TuneQueue(ActorSystem system, Database? database, IEnumerable<Offer> unfinished, NodeLogs logs)
    {
        (_system, _database, _logs) = (system, database, logs);
        Dispatcher = system.ActorOf(Props.Create(() => new Dispatcher(unfinished, logs.Node)));
    }

    /// <summary>A tune has been closed: it is over, with that status, or has met that failure.</summary>
    public event Action<string, TuneStatus?, Exception?>? Ended;

    public IActorRef Dispatcher { get; }

    public IReadOnlyList<Problem> Problems =>
        [.. _hosted.Values.Select(tune => tune.Outage).OfType<string>().Select(text => new Problem(text, true))];

    public HostedTune? Find(string name) => _hosted.GetValueOrDefault(name);

    /// <summary>From the tune's writer, if that is here and still well. Blocks.</summary>
    public TuneStatus? StatusOf(string name)
    {
        if (Find(name) is not { Following.IsCompleted: false } tune)
        {
            return null;
        }

        using var patience = new CancellationTokenSource(tune.Outage is null ? PatienceForStatus : TimeSpan.Zero);
        Task.WaitAny(tune.AskAsync(new GetStatus(), patience.Token));
        return tune.Latest;
    }

    /// <summary>
    /// Opens a tune, or opens it again, with a plan made from its stored spec, if any. With no phase, a pause is kept.
    /// </summary>
    public Task<HostedTune> HostAsync(
        string name, Func<TuneSpec?, TunePlan> makePlan, Phase? phase, CancellationToken cancellation) => InTurnAsync(
        name,
        async () =>
        {
            var stored = ReadOutline(name);
            var plan = await Task.Run(() => makePlan(stored?.Spec), cancellation);
            var change = new ChangePhase(phase ?? (stored?.Phase == Phase.Paused ? Phase.Paused : Phase.Active));
            await StopWritingAsync(name);
            return await OrCloseAsync(name, () => OpenAsync(plan, stored, change, cancellation));
        },
        cancellation);

    /// <summary>Pauses, cancels or fails it, which needs neither its engine nor its book.</summary>
    public Task StopAsync(string name, ChangePhase change, CancellationToken cancellation) => InTurnAsync(
        name,
        async () =>
        {
            var stored = ReadOutline(name) ?? throw new InputException($"there is no tune '{name}'");
            if (stored.IsFinished)
            {
                throw new InputException($"'{name}' has already finished; `bspsa extend` gives it more pairs");
            }

            if (Find(name) is { } hosted)
            {
                return await hosted.AskAsync(change, cancellation);
            }

            var status = await OrCloseAsync(name, async () =>
            {
                await using var handle = Start(stored.Spec, stored, plan: null);
                return await handle.AskAsync(change, cancellation);
            });
            await CloseAsync(name, status);
            return status;
        },
        cancellation);

    public async ValueTask DisposeAsync()
    {
        _isClosed = true;
        await Task.WhenAll(_turns.Select(async turn =>
        {
            await turn.Value.WaitAsync();
            await CloseAsync(turn.Key, last: null);
            turn.Value.Release();
        }));
        _system.Stop(Dispatcher);
    }

    private TuneStatus? ReadOutline(string name) => Stored(name)?.ReadOutline() switch
    {
        { Phase: Phase.Cancelled } => throw TuneName.Cancelled(name),
        var stored => stored,
    };

    private StoredTune? Stored(string name) => _database is null ? null : new StoredTune(_database, name);

    private TuneHandle Start(TuneSpec spec, TuneStatus? stored, TunePlan? plan)
    {
        var journal = Stored(spec.Name);
        journal?.Claim(expectsNone: stored is null);
        if (stored is { IsFinished: true })
        {
            journal?.StoreOldResult();
        }

        var creation = TuneCreated.Of(spec, stored?.Id, plan?.Inheritance);
        return new TuneHandle(_system, creation, plan?.Openings, journal ?? ForgetfulJournal.Access, _logs.Tunes);
    }

    private async Task<HostedTune> OpenAsync(
        TunePlan plan, TuneStatus? stored, ChangePhase change, CancellationToken cancellation)
    {
        var (name, journal) = (plan.Spec.Name, Stored(plan.Spec.Name));

        // A file that is refused must leave no tune behind.
        journal?.Claim(expectsNone: stored is null);
        var pgn = journal is not null && plan.Spec.PgnPath.Length > 0 ? new PgnFile(journal, plan.Spec.PgnPath) : null;
        var handle = Start(plan.Spec, stored, plan);
        try
        {
            var status = await handle.AskAsync(new Amend(plan.Spec), cancellation);
            status = status.Phase == change.Phase ? status : await handle.AskAsync(change, cancellation);
            var tune = _hosted[name] = new HostedTune(handle, status, pgn, Dispatcher, _logs.Node);
            _ = EndWhenOverAsync(name, tune);
            return tune;
        }
        catch
        {
            await handle.DisposeAsync();
            pgn?.Dispose();
            throw;
        }
    }

    private async Task EndWhenOverAsync(string name, HostedTune tune)
    {
        await ((Task)tune.Following).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        await InTurnAsync(
            name,
            async () =>
            {
                if (Find(name) == tune)
                {
                    var last = tune.Latest.IsOver ? tune.Latest : null;
                    await CloseAsync(name, last);
                    Ended?.Invoke(name, last, tune.Following.Exception?.InnerException);
                }

                return tune;
            },
            CancellationToken.None);
    }

    private async Task<T> OrCloseAsync<T>(string name, Func<Task<T>> open)
    {
        try
        {
            return await open();
        }
        catch
        {
            await CloseAsync(name, last: null);
            throw;
        }
    }

    private async Task CloseAsync(string name, TuneStatus? last)
    {
        await StopWritingAsync(name);
        _database?.Unlock(name);
        if (last is { IsOver: true })
        {
            Dispatcher.Tell(new Dispatcher.Withdraw(last.Id));
        }
    }

    private async Task StopWritingAsync(string name)
    {
        if (_hosted.TryRemove(name, out var tune))
        {
            await tune.DisposeAsync();
        }
    }

    private async Task<T> InTurnAsync<T>(string name, Func<Task<T>> change, CancellationToken cancellation)
    {
        var turn = _turns.GetOrAdd(name, _ => new SemaphoreSlim(1));
        await turn.WaitAsync(cancellation);
        try
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            return await change();
        }
        finally
        {
            turn.Release();
        }
    }
}
