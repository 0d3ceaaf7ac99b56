using Bspsa.Actors.Tuning;
using Bspsa.Cluster.Hosting;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Cli.Running;

/// <summary>What the dashboard of <c>tune --dashboard</c> can do: pause and resume this process's tune.</summary>
internal sealed class SingleTuneControl : ITuneControl
{
    /// <summary>The tune, and later its verification.</summary>
    public LocalRun? Run { get; set; }

    public string Role => "tune";

    public TuneQueue? Queue => Run?.Queue;

    public async Task<string> ApplyAsync(
        TuneAction action, string name, GivenSettings settings, CancellationToken cancellation)
    {
        if (action is not (TuneAction.Pause or TuneAction.Resume) || Queue?.Find(name) is not { } tune)
        {
            throw new InputException(
                "this dashboard can only pause and resume the tune that its own process is running; `bspsa "
                + "serve` does the rest");
        }

        await tune.AskAsync(new ChangePhase(action == TuneAction.Pause ? Phase.Paused : Phase.Active), cancellation);
        return name;
    }
}
