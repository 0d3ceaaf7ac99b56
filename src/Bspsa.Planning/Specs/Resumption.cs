using Bspsa.Formats;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>Goes on with a stored tune, test, calibration or verification.</summary>
internal static class Resumption
{
    /// <summary>It stays as it is stored, but for the request's changes.</summary>
    public static TunePlan Plan(Request request, TuneSpec stored, PlanningContext context)
    {
        new Problems(request.Mistakes).ThrowIfAny();
        var changes = request.Changes;
        var plan = Reopen(stored, context);
        var spec = new TuneSpec(changes.Budget?.For(plan.Spec) ?? plan.Spec)
        {
            TimeoutSeconds = changes.TimeoutSeconds ?? stored.TimeoutSeconds,
            PgnPath = changes.PgnPath ?? stored.PgnPath,
            VerifyAtEnd = changes.VerifiesAtEnd ?? stored.VerifyAtEnd,
        };
        return plan with { Spec = Continue(spec, changes, stored) };
    }

    /// <summary>A stored spec, with its engines and its book as they are now.</summary>
    public static TunePlan Reopen(TuneSpec stored, PlanningContext context)
    {
        if (stored.Games is null)
        {
            return new TunePlan(stored, Book: null, Engine: null);
        }

        var problems = new Problems();
        using var pipeline = new Pipeline(context, problems, stored.Timeout);
        var sides = pipeline.Resolve(
            new StoredEngineRequest(stored.Program),
            stored.IsTest ? new StoredEngineRequest(stored.BaseProgram) { IsBase = true } : null,
            stored.Program,
            stored.BaseProgram);
        var (engine, other) = pipeline.BuildAndProbe(sides);
        var options = SideOptions.Of(stored.Games);
        new EngineOptions(engine.Declaration, problems).Recheck(options.Shared, stored.Parameters, stored.Name);
        options.RefuseVariants(engine.Declaration, problems);
        problems.ThrowIfAny();

        var program = OptionFiles.With(engine, options, options.Plus);
        var book = stored.Book is null ? null : BookFile.Load(stored.Book.Path, stored.Book.Plies);
        var spec = new TuneSpec(stored)
        {
            Program = program,
            BaseProgram = other is null ? null : OptionFiles.With(other, options, options.Minus),
            Profile = OptionFiles.Changed(stored.Program, program).Any() ? null : stored.Profile,
            Book = book is null ? null : new BookSpec(stored.Book) { Fingerprint = book.Fingerprint },
        };
        return new TunePlan(spec, book, engine.Declaration);
    }

    /// <summary>The spec with what its earlier runs have left, if it has had any.</summary>
    /// <exception cref="Core.InputException">It is another experiment than the stored one.</exception>
    public static TuneSpec Continue(TuneSpec spec, Changes changes, TuneSpec? stored)
    {
        var restarts = changes.Restart is RestartChoice.On or RestartChoice.Off
            ? changes.Restart == RestartChoice.On
            : stored?.Games?.Restarts ?? false;
        var check = stored is null ? spec.Check : stored.Check;
        var changed = new TuneSpec(spec)
        {
            Priority = changes.Priority ?? stored?.Priority ?? 1,
            ThenClock = changes.Then?.ToString() ?? stored?.ThenClock ?? "",
            Games = spec.Games is null ? null : new GameSpec(spec.Games) { Restarts = restarts },
            Check = check is null ? null : Changed(check, changes, restarts != stored?.Games?.Restarts),
        };
        if (stored is null)
        {
            return changed;
        }

        var profile = OptionFiles.Changed(stored.Program, spec.Program).Any() ? null : stored.Profile;
        var continued = new TuneSpec(changed.Following(stored))
        {
            Profile = profile,
            BaseProfile = profile is null ? null : stored.BaseProfile,
            Concurrency = stored.Concurrency,
            From = stored.From,
            OpeningsUsed = stored.OpeningsUsed,
        };
        SpecChanges.Check(stored, continued, changes.AcceptsChangedFiles);
        return continued;
    }

    /// <summary>Another choice about restarts makes the check due again.</summary>
    private static CheckSpec Changed(CheckSpec check, Changes changes, bool restartsHaveChanged)
    {
        var isRestartGiven = changes.Restart is { } choice ? choice != RestartChoice.Auto : check.RestartIsGiven;
        var isDueAgain = restartsHaveChanged || isRestartGiven != check.RestartIsGiven;
        return new CheckSpec(check)
        {
            IsOff = changes.SkipsCheck ?? check.IsOff,
            RestartIsGiven = isRestartGiven,
            Program = isDueAgain ? null : check.Program,
        };
    }
}
