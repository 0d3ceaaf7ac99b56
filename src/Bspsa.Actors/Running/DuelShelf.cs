using Akka.Actor;
using Bspsa.Matches;
using Bspsa.Protocol;

namespace Bspsa.Actors.Running;

internal sealed record DuelValues(Values Plus, Values Minus);

/// <summary>Two builds, which stay as they are until this is disposed of.</summary>
internal sealed class BuiltDuel(DuelEngines engines, IReadOnlyList<IDisposable> builds) : IDisposable
{
    public DuelEngines Engines => engines;

    public void Dispose()
    {
        foreach (var build in builds)
        {
            build.Dispose();
        }
    }
}

internal interface IDuelBuilder
{
    /// <summary>For how many pairs a duel is held.</summary>
    int PairsPerDuel { get; }

    /// <summary>
    /// Blocks. A side whose values are at fault has a failure. It throws only if this machine cannot build.
    /// </summary>
    BuiltDuel Build(DuelValues values, CancellationToken cancellation);
}

/// <summary>
/// A pool's built duels. A duel is built when its first ticket comes, after those before it, and is let go with its
/// last. A pool holds tickets ahead of its games, so the next duel is built while this one is played.
/// </summary>
/// <param name="builder">Makes them.</param>
/// <param name="pool">Is told of each that is built, and must then call <see cref="TakeWaiting"/>.</param>
internal sealed class DuelShelf(IDuelBuilder builder, IActorRef pool) : IDisposable
{
    private readonly Dictionary<DuelValues, Entry> _entries = [];
    private Task _lastBuild = Task.CompletedTask;

    public int PairsPerDuel => builder.PairsPerDuel;

    /// <summary>False if the ticket must wait for its duel.</summary>
    public bool Admit(HeldTicket ticket)
    {
        if (!_entries.TryGetValue(ticket.Values, out var entry))
        {
            entry = Begin(ticket.Values);
            _entries[ticket.Values] = entry;
        }

        entry.Users.Add(ticket);
        ticket.Engines = entry.Engines;
        return entry.Engines is not null;
    }

    /// <summary>The tickets that were waiting for that duel, which can now be played.</summary>
    public IReadOnlyList<HeldTicket> TakeWaiting(Built news)
    {
        if (_entries.GetValueOrDefault(news.Values) is not { } entry || entry.Build != news.Build)
        {
            return [];
        }

        entry.Engines = news.Build.Result.Engines;
        foreach (var ticket in entry.Users)
        {
            ticket.Engines = entry.Engines;
        }

        return entry.Users;
    }

    /// <summary>Those whose duels are not built yet.</summary>
    public List<HeldTicket> Waiting() =>
        [.. _entries.Values.Where(entry => entry.Engines is null).SelectMany(entry => entry.Users)];

    /// <summary>The ticket has its result, or has been given back.</summary>
    public void Release(HeldTicket ticket)
    {
        var entry = _entries[ticket.Values];
        entry.Users.Remove(ticket);
        if (entry.Users is [])
        {
            _entries.Remove(ticket.Values);
            entry.Dispose();
        }
    }

    public void Dispose()
    {
        foreach (var entry in _entries.Values)
        {
            entry.Dispose();
        }
    }

    private Entry Begin(DuelValues values)
    {
        var unwanted = new CancellationTokenSource();
        var build = _lastBuild.ContinueWith(
            _ => builder.Build(values, unwanted.Token),
            CancellationToken.None,
            TaskContinuationOptions.LongRunning,
            TaskScheduler.Default);
        _lastBuild = build.ContinueWith(_ => Report(values, build, unwanted.Token), TaskScheduler.Default);
        return new Entry(build, unwanted);
    }

    private void Report(DuelValues values, Task<BuiltDuel> build, CancellationToken unwanted)
    {
        var failure = build.Exception?.GetBaseException();
        if (!unwanted.IsCancellationRequested)
        {
            pool.Tell(failure is null ? new Built(values, build) : new Broken(failure.Message), ActorRefs.NoSender);
        }
    }

    internal sealed record Built(DuelValues Values, Task<BuiltDuel> Build);

    /// <summary>This machine cannot build, whatever the values.</summary>
    internal sealed record Broken(string Reason);

    private sealed class Entry(Task<BuiltDuel> build, CancellationTokenSource unwanted) : IDisposable
    {
        public Task<BuiltDuel> Build => build;

        /// <summary>In the order that they came.</summary>
        public List<HeldTicket> Users { get; } = [];

        public DuelEngines? Engines { get; set; }

        /// <summary>Its folders are free at once if it is built, so that the next duel finds them.</summary>
        public void Dispose()
        {
            unwanted.Cancel();
            build.ContinueWith(
                built => built.Result.Dispose(),
                CancellationToken.None,
                TaskContinuationOptions.OnlyOnRanToCompletion | TaskContinuationOptions.ExecuteSynchronously,
                TaskScheduler.Default);
        }
    }
}
