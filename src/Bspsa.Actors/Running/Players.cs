using Bspsa.Actors.Protocol;
using Bspsa.Matches;
using Bspsa.Matches.Games;
using Bspsa.Matches.Judges;

namespace Bspsa.Actors.Running;

/// <summary>Makes a pool's players, and knows when the last of their processes has ended.</summary>
internal sealed class Players(Func<CancellationToken, IPairPlayer> create)
{
    private readonly HashSet<Task> _lives = [];

    public static Players For(TuneSpec spec, ProgramSpec program) => For(Job.Of(spec), program, slowness: 1);

    /// <summary>Players whose clocks are <paramref name="slowness"/> times as long as the job says.</summary>
    public static Players For(Job job, ProgramSpec program, double slowness)
    {
        var (names, launch) = (job.ParameterNames, program.ToLaunch());
        if (job.Games?.ToRules(job.Timeout, job.WantsPgn ? job.Name : null) is not { } rules)
        {
            return new Players(cancellation => new JudgePlayer(launch, job.Timeout, names, cancellation));
        }

        var scaled = rules with { Limit = rules.Limit.Scaled(slowness) };
        return new Players(cancellation => new EnginePairPlayer(launch, scaled, names, cancellation));
    }

    /// <summary>The same players, each inside another.</summary>
    public Players Wrapped(Func<IPairPlayer, IPairPlayer> wrap) => new(cancellation => wrap(create(cancellation)));

    /// <summary>Gives a new player a thread of its own for life, since its calls block on pipes.</summary>
    public void Run(Action<IPairPlayer> life, CancellationToken cancellation)
    {
        var task = Task.Factory.StartNew(
            () =>
            {
                using var player = create(cancellation);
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
}
