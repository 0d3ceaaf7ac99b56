using Bspsa.Builds.Git;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Proving;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class ApplyCommand
{
    private static readonly Setting Source = new("source", "DIR", "The engine's source. Default: this folder");

    private static readonly Setting DryRun = new("dry-run", null, "Show the changes, and write nothing");

    private static readonly Setting Check = new(
        "check", null, "Write only if a build of the result searches as the tuned values do");

    private static readonly Setting Commit = new(
        "commit", null, "As --check, and then commit those files, with the new bench count");

    private static readonly Setting[] ForCheck =
    [
        Keys.Engine with { Help = "For --check: the tuned engine, if it is not where the tune had it" },
        Keys.Build with { Help = "For --check: a shell command that builds the source. Default: as the tune did" },
        Keys.Define,
        Keys.Binary,
        Keys.Network,
        Keys.BuildTimeout,
    ];

    public static readonly CommandDefinition Definition = new(
        "apply",
        "Write a tune's values into the engine's source, and show the changes",
        ["apply my-engine --source ~/my-engine --commit", "apply my-engine --dry-run"],
        Operand.TuneName,
        [Source, DryRun, Check, Commit, ExportCommand.BestGuess, .. ForCheck, Terminal.JsonFlag, .. ApiClient.Flags],
        RunAsync);

    private static PlanningContext Context => new(Terminal.Say);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        var folder = flags.Path(Source) ?? Environment.CurrentDirectory;
        var isChecked = flags.Switch(Check) || flags.Switch(Commit);
        var wantsBestGuess = flags.Switch(ExportCommand.BestGuess);
        var request = ProofRequest.Read(flags);
        if (!isChecked)
        {
            flags.Refuse(ForCheck, "is for the build that proves the result; add --check");
        }

        flags.ThrowIfAnyProblem();
        using var api = ApiClient.Named(flags);
        using var database = api is null ? Stores.Require(flags) : null;
        using var catalogue = database is null ? null : new TuneCatalogue(database);
        var tune = catalogue?.Document(invocation.Name)
            ?? await api!.GetAsync<StatusDocument>(TuneRoutes.PathOf(invocation.Name), CancellationToken.None);
        if (!flags.Switch(DryRun))
        {
            PrefixQuestion.Ask("Apply", invocation.Name, tune.Name);
        }

        var spec = catalogue?.Find(tune.Name).ReadOutline()!.Spec;
        try
        {
            var chosen = wantsBestGuess ? tune.AtBestGuess() : tune;
            TunedEngine Engine() => EngineOf(tune, spec, folder, request);
            var program = spec?.Games is null ? "" : spec.Program.MainFile;
            var values = new ValuesToApply(chosen, folder, program, () => TunedNumbers.Fetch(Engine(), Context));
            return isChecked ? Prove(values, Engine, folder, request, flags) : Write(values, flags);
        }
        catch (InputException failure) when (isChecked)
        {
            throw new RunFailedException($"{failure.Message}\nThe check has failed, and the files are as they were.");
        }
    }

    private static ExitCode Write(ValuesToApply values, GivenSettings flags)
    {
        using var signals = new HeldSignals();
        if (!flags.Switch(DryRun))
        {
            values.Edit.Write();
        }

        values.Print(flags, proof: null);
        Terminal.Remark(values.Notes, values.Warnings);
        Terminal.Say(values.Summary(flags.Switch(DryRun)));
        Terminal.Remark([], values.LeftOut);
        return values.Placements.Exists(one => one.Site is not null) ? ExitCode.Done : ExitCode.Failed;
    }

    private static ExitCode Prove(
        ValuesToApply values, Func<TunedEngine> engine, string folder, ProofRequest request, GivenSettings flags)
    {
        var tune = values.Tune;
        var stop = CancellationToken.None;
        var isDry = flags.Switch(DryRun);
        Terminal.Remark(values.Notes, values.Warnings);
        if (tune.Player == "judge")
        {
            throw new InputException(
                $"a judge played '{tune.Name}', so there is no search to compare; leave out --check and --commit");
        }

        if (flags.Switch(Commit) && !values.HasMoved && !values.Placements.Exists(one => one.IsChange))
        {
            throw new RunFailedException($"'{tune.Name}' has moved no value, so there is nothing to commit");
        }

        var commit = flags.Switch(Commit) ? new ValuesCommit(folder, values.Edit, stop) : null;
        if (commit is { IsHeadDetached: true })
        {
            Terminal.Say("warning: HEAD is detached, so the commit will be on no branch; `git switch -c` makes one");
        }

        using var build = new ChangedBuild(engine(), request, Context);
        var changed = build.Build(folder, values.Edit, isForCommit: commit is not null);
        Proof proof;
        try
        {
            var since = tune.Source is { } source ? $" ({Recipes.Label(source.Commit)})" : "";
            var otherCause = $", or the source may differ from the tuned build's{since} in something else";
            proof = build.Prove(changed, values.Options, values.Numbers, otherCause);
        }
        catch (InputException failure) when (values.LeftOut is [var leftOut])
        {
            throw new InputException($"{failure.Message}\n{leftOut}");
        }

        var bench = commit is null ? null : build.BenchOf(changed);
        string? made = null;
        using var signals = new HeldSignals();
        if (!isDry)
        {
            values.Edit.Write();
            try
            {
                made = commit?.Make(values.CommitMessage(bench), signals.Stop);
            }
            catch (OperationCanceledException)
            {
                values.Edit.Undo();
                Terminal.Say("Stopped. Nothing is committed, and the files are as they were.");
                return signals.ExitCode;
            }
            catch (InputException)
            {
                values.Edit.Undo();
                throw;
            }
        }

        values.Print(flags, new ProofDocument(proof.Proved, proof.Unproved, bench, made));
        proof.Proved.ForEach(line => Terminal.Say($"proved: {line}"));
        proof.Unproved.ForEach(line => Terminal.Say($"could not prove everything: {line}"));
        var counted = bench is null ? "no Bench line, as it has no bench that repeats" : $"Bench: {bench}";
        Terminal.Say(values.Summary(isDry) + (commit is null || isDry ? ""
            : made is null ? "; they are committed already"
            : $"; committed as {Recipes.Label(made)}, with {counted}"));
        return ExitCode.Done;
    }

    /// <summary>A tune on a coordinator has no <paramref name="spec"/>.</summary>
    private static TunedEngine EngineOf(StatusDocument tune, TuneSpec? spec, string folder, ProofRequest request)
    {
        if (spec is not null)
        {
            return TunedEngine.OfStored(spec, request);
        }

        var repository = new Given(folder, Source.Flag, folder);
        return TunedEngine.OfRemote(tune.Name, tune.Source?.Commit, tune.Source?.Bench, repository, request);
    }
}
