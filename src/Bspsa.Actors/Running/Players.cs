using Bspsa.Matches;
using Bspsa.Matches.Games;
using Bspsa.Matches.Judges;
using Bspsa.Matches.Processes;
using Bspsa.Protocol;

namespace Bspsa.Actors.Running;

/// <summary>Makes a pool's players, and knows when the last of their processes has ended.</summary>
internal sealed class Players(Func<CancellationToken, IPairPlayer> create, bool pinsCores = false)
{
    private static int _atWork;

    private readonly HashSet<Task> _lives = [];

    /// <summary>The pairs being played in this process.</summary>
    public static int AtWork => _atWork;

    /// <summary>Players whose clocks are <paramref name="slowness"/> times as long as the job says.</summary>
    public static Players For(Job job, ProgramSpec program, ProgramSpec? baseProgram, int runners, double slowness)
    {
        var options = job.Parameters.Select(one => one.ToOption()).ToList();
        var launch = program.ToLaunch();
        if (job.Games?.ToRules(job.Timeout, job.WantsPgn ? job.Name : null) is not { } rules)
        {
            var names = options.ConvertAll(option => option.Name);
            return new Players(cancellation => new JudgePlayer(launch, job.Timeout, names, cancellation)
            {
                Held = [.. job.Held.Select(held => (held.Parameter.Name, held.Parameter.Start))],
            });
        }

        var scaled = rules.Scaled(slowness);
        if (job.HasNumbers)
        {
            return new Players(cancellation => new DuelPlayer(scaled, options, cancellation));
        }

        // Under a clock, an engine must be free to leave a core that something else has taken.
        return new Players(
            cancellation => new EnginePairPlayer(launch, scaled, options, cancellation, baseProgram?.ToLaunch()),
            pinsCores: !rules.Limit.IsTimed && CorePin.Suits(runners));
    }

    /// <summary>The same players, each inside another.</summary>
    public Players Wrapped(Func<IPairPlayer, IPairPlayer> wrap) =>
        new(cancellation => wrap(create(cancellation)), pinsCores);

    /// <summary>Gives a new player a thread of its own for life, since its calls block on pipes.</summary>
    public void Run(Action<IPairPlayer> life, CancellationToken cancellation)
    {
        var task = Task.Factory.StartNew(
            () =>
            {
                using var pin = pinsCores ? new CorePin() : null;
                using var player = new LazyPlayer(() => create(cancellation));
                life(player);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        lock (_lives)
        {
            _lives.RemoveWhere(earlier => earlier.IsCompleted);
            _lives.Add(task);
        }
    }

    public Task WhenAllEnded()
    {
        lock (_lives)
        {
            return Task.WhenAll(_lives);
        }
    }

    /// <summary>
    /// Failing to make a player then fails a pair, which is reported, and not a thread, which is not.
    /// </summary>
    private sealed class LazyPlayer(Func<IPairPlayer> create) : IPairPlayer
    {
        private IPairPlayer? _player;

        public PairOutcome Play(Pairing pairing)
        {
            Interlocked.Increment(ref _atWork);
            try
            {
                _player ??= create();
                return _player.Play(pairing);
            }
            finally
            {
                Interlocked.Decrement(ref _atWork);
            }
        }

        public void Dispose() => _player?.Dispose();
    }
}
