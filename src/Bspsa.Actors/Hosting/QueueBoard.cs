using System.Collections.Concurrent;
using Akka.Actor;
using Bspsa.Actors.Dispatching;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>Where the queue publishes, and the way to it for code that is not an actor. It outlives a queue.</summary>
/// <param name="isCoordinator">False under <c>tune</c>.</param>
internal sealed class QueueBoard(bool isCoordinator = false)
{
    /// <summary>For an order that needs no plan, and so can wait only for the store.</summary>
    private static readonly TimeSpan PatienceForStore = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, TuneNews> _latest = [];
    private readonly PaceSubscriber _pace = new();
    private volatile OpenQueue? _queue;

    /// <summary>It is raised in the tune's actor, so a subscriber must not block.</summary>
    public event Action<TuneNews>? Published;

    public bool IsCoordinator => isCoordinator;

    public bool IsStandby => isCoordinator && _queue is null;

    public string Role => IsStandby ? "standby" : isCoordinator ? "active" : "tune";

    /// <summary>What keeps tunes from being written. One that another process has is no problem.</summary>
    public IReadOnlyList<Exception> Problems =>
    [
        .. _latest.Values.Select(news => news.Failure).OfType<Exception>()
            .Where(failure => failure is not StoreException { IsTaken: true }),
    ];

    /// <summary>Null unless this process has the tune open.</summary>
    public TuneStatus? StatusOf(string name) => _pace.WithPace(_latest.GetValueOrDefault(name)?.Status);

    /// <summary>Null unless the tune waits for a build of this process's.</summary>
    public BuildStep? BuildOf(string name) => _latest.GetValueOrDefault(name)?.Build;

    public void Publish(TuneNews news)
    {
        if (news.IsClosed && !news.IsToBeRetried)
        {
            _latest.TryRemove(news.Name, out _);
        }
        else
        {
            _latest[news.Name] = news;
        }

        _pace.Follow(news);
        Published?.Invoke(news with { Status = _pace.WithPace(news.Status) });
    }

    public void Open(IActorRef queue) => _queue = new OpenQueue(queue, new CancellationTokenSource());

    public void Close()
    {
        Interlocked.Exchange(ref _queue, null)?.Closing.Cancel();
        _latest.Clear();
    }

    /// <summary>An order that waits for a build has that build's own limit.</summary>
    public Task<OrderDone> ApplyAsync(Order order) =>
        AskAsync<OrderDone>(order, order is Start ? Timeout.InfiniteTimeSpan : PatienceForStore);

    public Task<Dispatcher.Workers> WorkersAsync() => _queue is null
        ? Task.FromResult(Dispatcher.Workers.None)
        : AskAsync<Dispatcher.Workers>(new Dispatcher.GetWorkers(), LinkTimes.Silence);

    private async Task<T> AskAsync<T>(object message, TimeSpan patience)
    {
        var queue = _queue ?? throw new OperationCanceledException();
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(queue.Closing.Token);
        waiting.CancelAfter(patience);
        return await queue.Actor.Ask<T>(message, waiting.Token);
    }

    private sealed record OpenQueue(IActorRef Actor, CancellationTokenSource Closing);
}
