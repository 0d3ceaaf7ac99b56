using Bspsa.Cli.Display;
using Bspsa.Planning.Settings;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Remote;

/// <summary>A verification or a test that a coordinator runs, watched from the terminal.</summary>
internal static class RemoteMatch
{
    public static async Task<ExitCode> RunAsync(ApiClient api, TuneAction action, string name, GivenSettings settings)
    {
        var begun = await api.ApplyAsync(action, name, settings, isDetached: false);
        Terminal.Remark(begun.Notes, begun.Warnings);
        Terminal.Say($"{StatusText.Called(begun.Name)}: the coordinator runs it, and goes on if you press Ctrl-C");
        var ended = begun.HasEnded
            ? begun
            : await ProgressView.WhileAsync(
                show => api.FollowAsync(begun.Name, status => show(status.Pairs, () => status)));
        var match = ended.Match!;
        var title = action == TuneAction.Test ? "test" : "verification";
        Terminal.Print(settings, match, () => MatchText.Lines(match, title));
        return ended.State == "finished"
            ? ExitCode.Done
            : throw new RunFailedException(ended.Reason ?? $"the {title} was {ended.State}");
    }
}
