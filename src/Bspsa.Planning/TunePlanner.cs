using Bspsa.Core;
using Bspsa.Core.Optimisation;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Planning;

/// <summary>Turns settings into a tune to start, or into the continuation of a stored one.</summary>
internal static class TunePlanner
{
    public static readonly string[] Methods = ["adaptive", "bspsa", "bspsas", "spsa"];

    /// <summary>What a coordinator takes for a new tune.</summary>
    public static readonly Setting[] Submitted = [.. Keys.Tune, Keys.Priority, ParameterChoice.Inline];

    /// <summary>Settings that may be given with a stored tune's name alone.</summary>
    private static readonly Setting[] Adjustable =
    [
        Keys.Name, Keys.Pairs, Keys.Hours, Keys.Timeout, Keys.Pgn, Keys.Verify, Keys.AcceptChangedFiles, .. Keys.Check,
    ];

    /// <summary><paramref name="readTune"/> gives another tune of the store, or null.</summary>
    /// <exception cref="InputException">All the mistakes that were found.</exception>
    public static TunePlan Tune(
        GivenSettings settings,
        string name,
        TuneSpec? stored,
        Func<string, TuneState?> readTune,
        CancellationToken cancellation)
    {
        var from = settings.One(Keys.From);
        if (from is not null
            && (from.Text == name || stored?.From.StartsWith(from.Text, StringComparison.Ordinal) == false))
        {
            throw new InputException($"{from.Where} starts a new tune, which '{name}' is not; give a new --name");
        }

        if (stored is { IsTest: true })
        {
            throw new InputException($"'{name}' is a test, which `bspsa test` resumes; give another --name");
        }

        settings.Record(Submitted, isTest: false);
        var plan = stored is not null
            && !settings.Present.Intersect([.. Keys.Tune, ParameterChoice.Inline]).Except(Adjustable).Any()
            ? Adjust(settings, TunePlan.Reopen(stored, settings.OnStep, cancellation))
            : Read(settings, stored, spec => spec.Optimiser = ReadOptimiser(settings, spec, stored), cancellation);
        plan.Spec.VerifyAtEnd = settings.Has(Keys.Verify) ? settings.Switch(Keys.Verify) : plan.Spec.VerifyAtEnd;
        if (plan.Spec.Optimiser is not null)
        {
            InputException.ThrowIfAny(Optimisers.Problems(plan.Spec.ToOptimiserSettings()));
        }

        plan = Continue(settings, plan, name, stored) with { Request = settings.Request };
        return from is null || stored is not null ? plan : FromPlanner.Inherit(plan, from, readTune(from.Text));
    }

    /// <summary>
    /// A stored tune, calibration or verification as it stands, but for the budget or priority in the settings.
    /// </summary>
    public static TunePlan Resume(TuneSpec? stored, GivenSettings settings, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(stored);
        var plan = TunePlan.Reopen(stored, settings.OnStep, cancellation);
        return Continue(settings, Adjust(settings, plan), stored.Name, stored);
    }

    public static TunePlan Calibration(
        GivenSettings settings, string name, TuneSpec? stored, CancellationToken cancellation) =>
        Continue(
            settings,
            Read(settings, stored, spec => spec.Calibration = new CalibrationSpec(), cancellation),
            name,
            stored);

    /// <summary>An engine and its parameters, with no name yet.</summary>
    public static TunePlan Read(
        GivenSettings settings, TuneSpec? stored, Action<TuneSpec> setExperiment, CancellationToken cancellation)
    {
        var play = PlayPlan.Read(settings, stored, cancellation);
        ParameterChoice.Read(settings, play, stored);
        setExperiment(play.Spec);
        return play.Complete(settings, cancellation);
    }

    private static OptimiserSpec ReadOptimiser(GivenSettings settings, TuneSpec spec, TuneSpec? stored)
    {
        var optimiser = new OptimiserSpec
        {
            Method = settings.Choice(Keys.Method, Methods)
                ?? (spec.Parameters.Any(parameter => parameter.HasSigma) ? "bspsa" : "adaptive"),
            Edition = stored?.Optimiser?.Edition ?? 0,
        };
        Optional.Set(settings.Number(Keys.Tau, 1e-12, 1e12), tau => optimiser.Tau = tau);
        return optimiser;
    }

    private static TunePlan Adjust(GivenSettings settings, TunePlan plan)
    {
        var spec = plan.Spec;
        if (settings.Has(Keys.Pairs) || settings.Has(Keys.Hours))
        {
            PlayPlan.ReadBudget(settings, spec);
        }

        spec.TimeoutSeconds = PlayPlan.ReadTimeout(settings) ?? spec.TimeoutSeconds;
        spec.PgnPath = settings.Path(Keys.Pgn) ?? spec.PgnPath;
        return plan;
    }

    /// <summary>Names a plan, and checks it against what is stored under that name.</summary>
    public static TunePlan Continue(GivenSettings settings, TunePlan plan, string name, TuneSpec? stored)
    {
        plan.Spec.Name = name;
        plan.Spec.Priority = settings.Whole(Keys.Priority, 1, 1000) ?? stored?.Priority ?? 1;
        var acceptChangedFiles = settings.Switch(Keys.AcceptChangedFiles);
        CheckPlanner.ReadSettings(settings, plan.Spec, stored);
        settings.ThrowIfAnyProblem();
        if (stored is not null)
        {
            plan.Spec.Seed = settings.Has(Keys.Seed) ? plan.Spec.Seed : stored.Seed;
            plan.Spec.Profile = OptionFiles.Changed(stored.Program, plan.Spec.Program).Any() ? null : stored.Profile;
            plan.Spec.BaseProfile = plan.Spec.Profile is null ? null : stored.BaseProfile;
            (plan.Spec.Concurrency, plan.Spec.From) = (stored.Concurrency, stored.From);
            plan.Spec.OpeningsUsed = stored.OpeningsUsed;
            plan.Spec.Pairs = plan.Spec.Hours > 0 ? plan.Spec.Following(stored).Pairs : plan.Spec.Pairs;
            SpecChanges.Check(stored, plan.Spec, acceptChangedFiles);
        }

        return plan;
    }
}
