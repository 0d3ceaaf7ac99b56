using Bspsa.Builds.Applying;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Web.Api;
using Bspsa.Web.Api.Documents;

namespace Bspsa.Cli.Commands;

internal static class ApplyCommand
{
    private static readonly Setting Source = new("source", "DIR", "The engine's source. Default: this folder");

    private static readonly Setting DryRun = new("dry-run", null, "Show the changes, and write nothing");

    public static readonly CommandDefinition Definition = new(
        "apply",
        "Write a tune's values into the engine's source, and show the changes",
        ["apply my-engine --source ~/my-engine", "apply my-engine --dry-run"],
        Operand.TuneName,
        [Source, DryRun, Terminal.JsonFlag, .. ApiClient.Flags],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        var (folder, isDry) = (flags.Path(Source) ?? Environment.CurrentDirectory, flags.Switch(DryRun));
        flags.ThrowIfAnyProblem();
        using var api = ApiClient.Named(flags);
        using var database = api is null ? Stores.Require(flags) : null;
        var tune = database is null
            ? await api!.GetAsync<StatusDocument>(TuneRoutes.PathOf(invocation.Name), CancellationToken.None)
            : new TuneCatalogue(database).Document(invocation.Name);
        if (tune.Parameters is [])
        {
            throw new InputException($"'{tune.Name}' is a {tune.Method}, so it has no tuned values");
        }

        var parameters = tune.Parameters.Concat(tune.Held).ToLookup(one => one.Choices is [] or ["false", "true"]);
        var edit = new SourceEdit(folder, parameters[true].Select(ValueOf));
        if (!isDry)
        {
            edit.Write();
        }

        List<Placement> placements =
        [
            .. edit.Placements,
            .. parameters[false].Select(combo => new Placement(
                combo.Name, null, "", $"a combo is not written; make it {combo.Choices[(int)combo.Shipped]} by hand")),
        ];
        var rows = placements.Select(one => new
        {
            one.Name,
            Result = one.Site is null ? "missed" : one.IsChange ? "changed" : "unchanged",
            one.Site?.Place,
            Text = one.Site is null ? null : one.Text,
            one.Remark,
        });
        if (flags.Switch(Terminal.JsonFlag) || placements.Exists(one => one.IsChange))
        {
            Terminal.Print(flags, new { Parameters = rows }, edit.Diff);
        }

        Report(tune, placements, isDry);
        return placements.Exists(one => one.Site is not null) ? ExitCode.Done : ExitCode.Failed;
    }

    private static NewValue ValueOf(ParameterDocument one) =>
        new(new Parameter(one.Name, one.Start, one.Min, one.Max) { IsInteger = one.Type == "int" }, one.Shipped);

    private static void Report(StatusDocument tune, List<Placement> placements, bool isDry)
    {
        var remarks = placements.Where(one => one.Remark is not null).ToLookup(one => one.Site is not null);
        Terminal.Remark(
            [
                .. remarks[true].Select(one => $"'{one.Name}': {one.Remark}"),
                .. tune.State == "finished" ? [] : new[] { $"the tune is only at {StatusText.Progress(tune)}" },
            ],
            remarks[false].Select(one => $"'{one.Name}' was not written: {one.Remark}"));
        var (changed, missed) = (placements.Count(one => one.IsChange), remarks[false].Count());
        Terminal.Say(
            $"{tune.Name}: {changed} {(isDry ? "to change" : "changed")}, {placements.Count - changed - missed} "
            + $"already right, {missed} not written");
    }
}
