using Bspsa.Core;
using Bspsa.Matches.Checking;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>Checks a plan's engine: in full for <c>bspsa check</c>, and briefly before a tune's first game.</summary>
internal static class CheckPlanner
{
    public const string MayNotShow = "A time-management or deep-search parameter may not show in so few searches";

    public const string CannotJudge = "the engine is not deterministic, so the check cannot judge which parameters "
        + "act, or whether they need a restart";

    /// <summary>A check needs no budget. With no limit, it assumes a clock.</summary>
    public static TunePlan Plan(GivenSettings settings, CancellationToken cancellation)
    {
        if (settings.One(Keys.Judge) is { } judge)
        {
            throw new InputException($"{judge.Where}: only a UCI engine can be checked; give --engine PATH");
        }

        settings.Remove(Keys.Pairs, Keys.Hours, Keys.Book, Keys.Plies, Keys.Pgn);
        settings.Add(Keys.Pairs, [new Given("1", "", "")]);
        settings.Add(Keys.Tc, GameSettings.Limits.Any(settings.Has) ? [] : [new Given("10+0.1", "", "")]);
        return TunePlanner.Read(settings, stored: null, _ => { }, cancellation);
    }

    public static CheckReport Run(
        TunePlan plan, CheckEffort effort, Action<string> onStep, CancellationToken cancellation)
    {
        var spec = plan.Spec;
        var engine = Contender.Of(spec, spec.Program, plan.Engine!);
        if (engine.Rules.Limit.Depth is null)
        {
            LimitCheck.RequireDepth(engine, cancellation);
        }

        var subject = engine.ToSubject([.. spec.Parameters.Select(one => one.ToOption())], spec.ToParameters());
        return EngineCheck.Run(subject, effort, onStep, cancellation);
    }

    /// <summary>What is not given stays as it was stored.</summary>
    public static void ReadSettings(GivenSettings settings, TuneSpec spec, TuneSpec? stored)
    {
        var isOff = settings.Switch(Keys.NoCheck);
        var restart = settings.Read(Keys.Restart, "must be auto, on or off", given =>
            GivenSettings.ParseSwitch(given.Text) is { } isOn ? isOn ? "on" : "off"
            : given.Text.Trim().Equals("auto", StringComparison.OrdinalIgnoreCase) ? "auto"
            : null);
        if (spec.Games is null)
        {
            return;
        }

        spec.Games.Restarts = restart is "on" or "off" ? restart == "on" : stored?.Games?.Restarts ?? false;
        if ((spec.Check = stored is null ? new CheckSpec() : stored.Check?.Clone()) is not { } check)
        {
            return;
        }

        check.IsOff = settings.Has(Keys.NoCheck) ? isOff : check.IsOff;
        var isGiven = restart is null ? check.RestartIsGiven : restart != "auto";
        if (isGiven != check.RestartIsGiven || spec.Games.Restarts != stored?.Games?.Restarts)
        {
            (check.RestartIsGiven, check.Program) = (isGiven, null);
        }
    }

    /// <summary>For a new tune, and for one whose engine has changed.</summary>
    public static bool IsDue(TuneSpec spec) => spec.Check is { IsOff: false } check && (check.Program is null
        || check.Program.Digest != spec.Program.Digest || OptionFiles.Changed(check.Program, spec.Program).Any());

    /// <summary>Leaves its warnings in the spec, and has it restart the engine if that is needed.</summary>
    public static void RunShort(TunePlan plan, CancellationToken cancellation)
    {
        var (check, games) = (plan.Spec.Check, plan.Spec.Games);
        check.Program = plan.Spec.Program.Clone();
        check.Warnings.Clear();
        check.Idle.Clear();
        try
        {
            var report = Run(plan, CheckEffort.Short, _ => { }, cancellation);
            games.Restarts = check.RestartIsGiven ? games.Restarts : report.NeedsRestart;
            check.Warnings.AddRange(Warnings(report, games.Restarts));
            check.Idle.AddRange(report.Parameters.Where(one => one.Acts == false).Select(one => one.Option.Name));
        }
        catch (InputException failure)
        {
            // It may only be unable to search to a depth. If it is worse, the first game says so.
            check.Warnings.Add($"the check was given up: {failure.Message.Split('\n')[0]}");
        }
    }

    private static IEnumerable<string> Warnings(CheckReport report, bool restarts)
    {
        if (!report.IsDeterministic)
        {
            yield return CannotJudge + (restarts ? "" : "; if it reads its options only once, give --restart on");
        }

        List<string> Names(Func<ParameterReport, bool> which) =>
            [.. report.Parameters.Where(which).Select(parameter => $"'{parameter.Option.Name}'")];
        if (Names(parameter => parameter.Acts == false) is [_, ..] idle)
        {
            yield return $"no search to depth {report.Depth} was changed by {Remarks.Abridge(idle)}: check that it is "
                + $"wired up. {MayNotShow}; `bspsa check` looks deeper";
        }

        if (report.IsDeterministic && Names(parameter => parameter.Acts is null) is [_, ..] unjudged)
        {
            yield return $"the short check had no time to see whether {Remarks.Abridge(unjudged)} change the search; "
                + "`bspsa check` tries them all";
        }

        var failures = report.Parameters.SelectMany(parameter => parameter.Failures.Select(failure =>
            $"{parameter.Option.Name}={parameter.Option.Text(failure.Key)} (it {failure.Value.Summary})")).ToList();
        if (failures.Count > 0)
        {
            yield return $"the engine fails at the end of a range, with {Remarks.Abridge(failures)}. Such values will "
                + "lose their games: narrow the range. `bspsa check` gives the whole report";
        }

        if (report.NeedsRestart)
        {
            yield return "a running engine does not take a new value as a fresh process does, " + (restarts
                ? "so each set of values gets a new process"
                : "and --restart is off, so some parameters will be tuned on noise");
        }
    }
}
