using Bspsa.Actors.Running;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Actors.Workers;

/// <summary>The programs of a job's kind, engines or judges, that this machine may run for one side. Blocks.</summary>
internal delegate IReadOnlyList<ProgramSpec> AllowedPrograms(JobPart part, PlanningContext context);

/// <summary>Picks among what a machine's owner has given it to play with. Nothing that a job says adds to it.</summary>
/// <param name="allowed">Finds or builds them.</param>
/// <param name="concurrency">Null to fit the cores.</param>
internal sealed class ProgramChooser(AllowedPrograms allowed, int? concurrency)
{
    /// <summary>Blocks while it builds or tries each program.</summary>
    /// <exception cref="InputException">Why none of them will do.</exception>
    public RunnerSetup SetUp(Job job, PlanningContext context)
    {
        var own = Choose(new JobPart(job, IsBase: false), context);
        var other = job.BaseProfile is null ? null : Choose(new JobPart(job, IsBase: true), context);
        var capacity = concurrency ?? Slots.Fitting(Math.Max(own.Threads, other?.Threads ?? 1));

        // Both sides' clocks go by the base's speed, or a faster new engine would lose what it had gained.
        var standard = other ?? own;
        var freeCores = capacity - Players.AtWork;
        var stated = ReferenceSpeed.Slowness(job.Games, standard.Program, freeCores, context.Cancellation);
        var setup = RunnerSetup.Of(job, own.Program, other?.Program, capacity, stated ?? standard.Slowness);
        return setup with { Duels = DuelBuilder.For(job, context) };
    }

    private static Fit Try(JobPart part, ProgramSpec program, CancellationToken cancellation)
    {
        // Only a machine that has built the recipe has been allowed to build it again.
        if (part.Job.HasNumbers && part.Recipe?.IsBuiltAs(program) != true)
        {
            throw new InputException($"{program.MainFile} cannot be given the numbers of a duel, which must be built");
        }

        if (part.Job.Games is not null)
        {
            var (threads, slowness) = new EngineProfiler(part, program, cancellation).Match();
            return new Fit(program, threads, slowness);
        }

        if (Path.GetFileName(program.MainFile) != part.Job.Judge)
        {
            throw new InputException($"the judge {program.MainFile} is not named {part.Job.Judge}, as the tune's is");
        }

        return new Fit(program, Threads: 1, Slowness: 1);
    }

    private static string WhyNone(JobPart part, IReadOnlyList<ProgramSpec> candidates, List<string> mismatches)
    {
        var isJudged = part.Job.Games is null;
        var flag = isJudged ? "--judge" : "--engine";
        var needed = isJudged ? part.Job.Judge : part.Profile!.Name;
        var why = string.Join("; ", mismatches.DefaultIfEmpty($"it was given no {flag}, and the tune needs {needed}"));
        return part.Recipe is { } recipe && candidates.All(own => own.Digest != part.Profile!.Digest)
            ? $"{why}. With --accept-builds, it would build {recipe.Label} itself"
            : why;
    }

    private Fit Choose(JobPart part, PlanningContext context)
    {
        var candidates = allowed(part, context);
        context.OnBuildStep(new BuildStep { Stage = BuildStage.Checking });
        List<string> mismatches = [];
        foreach (var program in candidates)
        {
            try
            {
                return Try(part, program, context.Cancellation);
            }
            catch (InputException mismatch)
            {
                mismatches.Add(mismatch.Message);
            }
        }

        throw new InputException(WhyNone(part, candidates, mismatches));
    }

    private sealed record Fit(ProgramSpec Program, int Threads, double Slowness);
}
