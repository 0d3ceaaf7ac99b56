using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Planning.Settings;

namespace Bspsa.Cli.Remote;

/// <summary>A verification or a test that a coordinator runs, watched from the terminal.</summary>
internal static class RemoteMatch
{
    public static async Task<ExitCode> RunAsync(ApiClient api, TuneAction action, string name, GivenSettings settings)
    {
        var status = await api.ApplyAsync(action, name, settings, isDetached: false);
        Terminal.Remark(status.Notes, status.Warnings);
        Terminal.Say($"{StatusText.Called(status.Name)}: the coordinator runs it, and goes on if you press Ctrl-C");
        await ProgressView.WhileAsync(async show =>
        {
            while (status.State is "running" or "paused" or "stopped")
            {
                show(status.Pairs, () => status);
                await Task.Delay(TimeSpan.FromMilliseconds(500));
                status = await api.FollowAsync(status.Name);
            }

            return status;
        });
        var (match, title) = (status.Match!, action == TuneAction.Test ? "test" : "verification");
        Terminal.Print(settings, match, () => MatchText.Lines(match, title));
        return status.State == "finished"
            ? ExitCode.Done
            : throw new RunFailedException(status.Reason ?? $"the {title} was {status.State}");
    }
}
