using Bspsa.Core;
using Bspsa.Matches.Checking;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>Checks a plan's engine: in full for <c>bspsa check</c>, and briefly before a tune's first game.</summary>
internal static class ParameterCheck
{
    public const string MayNotShow =
        "One that was not seen to act may still act under a clock, or in other positions";

    public const string CannotJudge = "the engine is not deterministic, so the check cannot judge which parameters "
        + "act, or whether they need a restart";

    public static CheckReport Run(
        TunePlan plan, CheckEffort effort, Action<string> onStep, CancellationToken cancellation)
    {
        var spec = plan.Spec;
        var engine = new Contender(spec.Program, plan.Engine!, spec.Games.ToRules(spec.Timeout, pgnEvent: null));
        if (engine.Rules.Limit.Depth is null)
        {
            LimitCheck.RequireDepth(engine, cancellation);
        }

        var options = spec.Parameters.Where(parameter => !parameter.IsNumber).ToList();
        var subject = engine.ToSubject(
            options.ConvertAll(one => one.ToOption()), options.ConvertAll(one => one.ToParameter()));
        return EngineCheck.Run(subject, effort, onStep, cancellation);
    }

    /// <summary>For a new tune, and for one whose engine has changed.</summary>
    public static bool IsDue(TuneSpec spec)
    {
        if (spec.Check is not { IsOff: false } check || spec.Parameters.All(parameter => parameter.IsNumber))
        {
            return false;
        }

        return check.Program is null
            || check.Program.Digest != spec.Program.Digest
            || OptionFiles.Changed(check.Program, spec.Program).Any();
    }

    /// <summary>The spec with the check's warnings, and with restarts if the engine needs them.</summary>
    public static TuneSpec RunShort(TunePlan plan, CancellationToken cancellation)
    {
        var spec = plan.Spec;
        var done = new CheckSpec { RestartIsGiven = spec.Check.RestartIsGiven, Program = spec.Program };
        try
        {
            var report = Run(plan, CheckEffort.Short, _ => { }, cancellation);
            var restarts = done.RestartIsGiven ? spec.Games.Restarts : report.NeedsRestart;
            var idle = report.Parameters.Where(one => one.Acts == false).Select(one => one.Option.Name);
            return new TuneSpec(spec)
            {
                Games = new GameSpec(spec.Games) { Restarts = restarts },
                Check = new CheckSpec(done) { Warnings = { Warnings(report, restarts) }, Idle = { idle } },
            };
        }
        catch (InputException failure)
        {
            // It may only be unable to search to a depth. If it is worse, the first game says so.
            var warning = $"the check was given up: {failure.Message.Split('\n')[0]}";
            return new TuneSpec(spec) { Check = new CheckSpec(done) { Warnings = { warning } } };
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
            yield return $"no search to depth {report.Depth}, as deep as the games go, was changed by "
                + $"{Remarks.Abridge(idle)}: check that it is wired up. {MayNotShow}";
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
            var outcome = restarts
                ? "so each set of values gets a new process"
                : "and --restart is off, so some parameters will be tuned on noise";
            yield return $"a running engine does not take a new value as a fresh process does, {outcome}";
        }
    }
}
