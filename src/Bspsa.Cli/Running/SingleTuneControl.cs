using Bspsa.Actors.Tuning;
using Bspsa.Cluster.Coordinators;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Cli.Running;

/// <summary>
/// What the dashboard of <c>tune --dashboard</c> can do: see this process's runners, and pause or resume them.
/// </summary>
internal sealed class SingleTuneControl : ITuneControl
{
    /// <summary>The tune, and later its verification.</summary>
    public JournalledRun? Run { get; set; }

    public string Role => "tune";

    public Task<Dispatcher.Workers> WorkersAsync(CancellationToken cancellation)
    {
        if (Run is not { Local: { Pool: { } pool, Tune: not null } local } run)
        {
            return Task.FromResult(Dispatcher.Workers.None);
        }

        var report = new TuneReport
        {
            Readiness = Readiness.Ready,
            Playing = Math.Min(pool.Held, run.Concurrency),
            Pairs = pool.PairsPlayed,
            Faults = pool.Faults,
            Slowness = 1,
        };
        var view =
            new WorkerView(Environment.MachineName, IsOwn: true, run.Plan.Spec.Name, report, local.PairsPerSecond);
        return Task.FromResult(new Dispatcher.Workers([view.Worker], [view]));
    }

    public async Task<string> ApplyAsync(
        TuneAction action, string name, GivenSettings settings, CancellationToken cancellation)
    {
        if (action is not (TuneAction.Pause or TuneAction.Resume)
            || Run is not { Local.Tune: { } tune } run || run.Plan.Spec.Name != name)
        {
            throw new InputException(
                "this dashboard can only pause and resume the tune that its own process is running; `bspsa "
                + "serve` does the rest");
        }

        await tune.AskAsync(new ChangePhase(action == TuneAction.Pause ? Phase.Paused : Phase.Active), cancellation);
        return name;
    }
}
