using System.Collections.Concurrent;
using Akka.Actor;
using Bspsa.Storage;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>A change in a hosted tune. With <c>IsClosed</c>, this process has let go of it.</summary>
internal sealed record TuneNews(string Name, TuneStatus? Status, Exception? Failure = null, bool IsClosed = false)
{
    /// <summary>It has just finished or failed, or its build has failed.</summary>
    public bool HasEnded { get; init; }
}

/// <summary>Where the queue publishes, and the way to it for code that is not an actor. It outlives a queue.</summary>
/// <param name="orders">A coordinator's, or null under <c>tune</c>.</param>
internal sealed class QueueBoard(Orders? orders = null)
{
    private readonly ConcurrentDictionary<string, TuneNews> _latest = [];
    private volatile Tuple<IActorRef, CancellationTokenSource>? _queue;

    /// <summary>It is raised in the tune's actor, so a subscriber must not block.</summary>
    public event Action<TuneNews>? Published;

    public Orders? Orders => orders;

    public string Role => orders is null ? "tune" : _queue is null ? "standby" : "active";

    /// <summary>What keeps tunes from being written. One that another process has is no problem.</summary>
    public IReadOnlyList<Exception> Problems =>
    [
        .. _latest.Values.Select(news => news.Failure).OfType<Exception>()
            .Where(failure => failure is not StoreException { IsTaken: true }),
    ];

    /// <summary>Null unless this process writes the tune.</summary>
    public TuneStatus? StatusOf(string name) => _latest.GetValueOrDefault(name)?.Status;

    public void Publish(TuneNews news)
    {
        _latest[news.Name] = news;
        if (news is { IsClosed: true } and ({ Status: not null } or { Failure: null }))
        {
            _latest.TryRemove(news.Name, out _);
        }

        Published?.Invoke(news);
    }

    public void Open(IActorRef queue) => _queue = new(queue, new CancellationTokenSource());

    public void Close()
    {
        Interlocked.Exchange(ref _queue, null)?.Item2.Cancel();
        _latest.Clear();
    }

    /// <summary>A plan may need a build, which has its own limit.</summary>
    public Task ApplyAsync(Order order) =>
        AskAsync<Akka.Done>(order, order.Plan is null ? TimeSpan.FromMinutes(5) : Timeout.InfiniteTimeSpan);

    public Task<Dispatcher.Workers> WorkersAsync() => _queue is null
        ? Task.FromResult(Dispatcher.Workers.None)
        : AskAsync<Dispatcher.Workers>(new Dispatcher.GetWorkers(), LinkTimes.Silence);

    private async Task<T> AskAsync<T>(object message, TimeSpan patience)
    {
        var (queue, closing) = _queue ?? throw new OperationCanceledException();
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(closing.Token);
        waiting.CancelAfter(patience);
        return await queue.Ask<T>(message, waiting.Token);
    }
}
