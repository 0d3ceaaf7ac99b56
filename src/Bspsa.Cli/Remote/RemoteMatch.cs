using Bspsa.Cli.Display;
using Bspsa.Core.Statistics;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Remote;

/// <summary>A verification or a test that a coordinator runs, watched from the terminal.</summary>
internal static class RemoteMatch
{
    public static async Task<ExitCode> RunAsync(ApiClient api, TuneAction action, string name, GivenSettings settings)
    {
        var title = action == TuneAction.Test ? "test" : "verification";
        var ended = await FollowAsync(api, action, name, settings);
        var match = ended.Match!;
        if (ended.Then is not null && match.Verdict.IsPass())
        {
            MatchText.SayFirst(match, settings);
            ended = await FollowAsync(api, TuneAction.Then, ended.Name, new GivenSettings());
            match = ended.Match! with { First = match };
        }

        Terminal.Print(settings, match, () => MatchText.Lines(match, title));
        return ended.State == "finished"
            ? ExitCode.Done
            : throw new RunFailedException(ended.Reason ?? $"the {title} was {ended.State}");
    }

    private static async Task<StatusDocument> FollowAsync(
        ApiClient api, TuneAction action, string name, GivenSettings settings)
    {
        var begun = await api.ApplyAsync(action, name, settings, isDetached: false);
        Terminal.Remark(begun.Notes, begun.Warnings);
        Terminal.Say($"{StatusText.Called(begun.Name)}: the coordinator runs it, and goes on if you press Ctrl-C");
        return begun.HasEnded
            ? begun
            : await ProgressView.WhileAsync(
                show => api.FollowAsync(begun.Name, status => show(status.Pairs, () => status)));
    }
}
