using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Planning.Settings;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

/// <summary>The commands that only pass a change on to a coordinator.</summary>
internal static class ControlCommands
{
    public static readonly CommandDefinition[] Definitions =
    [
        Define(
            TuneAction.Pause,
            "Have a coordinator start no more of a tune's pairs. Those in progress still count",
            "pause toga"),
        Define(
            TuneAction.Resume,
            "Have a coordinator carry on a paused, failed, stopped or cancelled tune",
            "resume toga"),
        Define(
            TuneAction.Extend,
            "Have a coordinator raise a tune's budget to --pairs or --hours, even after it has finished",
            "extend toga --pairs 5000"),
        Define(
            TuneAction.Cancel,
            "Have a coordinator end a tune. Its values can still be exported, and `resume` undoes it",
            "cancel toga"),
    ];

    public static async Task<ExitCode> ApplyAsync(TuneAction action, string name, GivenSettings settings)
    {
        using var api = ApiClient.Require(settings);
        var status = await api.ApplyAsync(action, name, settings, isDetached: true);
        if (action is TuneAction.Submit or TuneAction.Test or TuneAction.Improve)
        {
            Terminal.Remark(status.Notes, status.Warnings);
        }

        Terminal.Print(settings, status, () => [StatusText.Title(status)]);
        return ExitCode.Done;
    }

    private static CommandDefinition Define(TuneAction action, string summary, string example) => new(
        action.ToString().ToLowerInvariant(),
        summary,
        [example],
        Operand.TuneName,
        [.. OrderReader.SettingsOf(action), Terminal.JsonFlag, .. ApiClient.Flags],
        invocation => ChangeAsync(action, invocation));

    private static async Task<ExitCode> ChangeAsync(TuneAction action, Invocation invocation)
    {
        using var api = ApiClient.Require(invocation.Flags);
        var name = await PrefixQuestion.AskAsync($"{action}", invocation.Name, api);
        return await ApplyAsync(action, name, invocation.Flags);
    }
}
