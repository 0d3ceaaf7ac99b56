using Bspsa.Actors.Running;
using Bspsa.Core;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Cluster.Workers;

/// <summary>A program that fits a job, and how many pairs this machine can play with it at once.</summary>
internal sealed record Equipment(string Program, Players Players, int Capacity, double Slowness)
{
    /// <summary>Each ticket is drawn only after the last result, so that the tune repeats exactly.</summary>
    public bool IsRepeatable { get; init; }
}

/// <summary>One of a job's programs: the only one, or a side of a test.</summary>
internal sealed record Part(Job Job, bool IsBase)
{
    public EngineProfile? Profile => IsBase ? Job.BaseProfile : Job.Profile;

    public RecipeSpec? Recipe => IsBase ? Job.BaseRecipe : Job.Recipe;

    public IEnumerable<KeyValuePair<string, string>> Options =>
        Job.Games.Options.Concat(IsBase ? Job.Games.MinusOptions : Job.Games.PlusOptions);
}

/// <summary>What a node's owner has given it to play with. Nothing that a job says adds to it.</summary>
/// <param name="programs">The programs of the job's kind, engines or judges, that this node may run.</param>
/// <param name="concurrency">Null to fit the cores.</param>
internal sealed class Workbench(Func<Part, CancellationToken, IEnumerable<ProgramSpec>> programs, int? concurrency)
{
    /// <summary>Blocks while it builds or tries each program.</summary>
    /// <exception cref="InputException">Why none of them will do.</exception>
    public Equipment Equip(Job job, CancellationToken cancellation)
    {
        var (program, threads, slowness) = Choose(new Part(job, IsBase: false), cancellation);
        // Both sides' clocks go by the base's speed, or a faster new engine would lose what it had gained.
        var (other, otherThreads, otherSlowness) =
            job.BaseProfile is null ? (null, 1, slowness) : Choose(new Part(job, IsBase: true), cancellation);
        var capacity = concurrency ?? Slots.Fitting(Math.Max(threads, otherThreads));
        slowness = ReferenceSpeed.Slowness(job.Games, other ?? program, capacity - Players.AtWork, cancellation)
            ?? otherSlowness;
        var players = Players.For(job, program, other, capacity, slowness);
        return new Equipment(program.MainFile, players, capacity, slowness);
    }

    private (ProgramSpec Program, int Threads, double Slowness) Choose(Part part, CancellationToken cancellation)
    {
        var (job, reasons) = (part.Job, new List<string>());
        var candidates = programs(part, cancellation).ToList();
        foreach (var program in candidates)
        {
            try
            {
                var (threads, slowness) =
                    job.Games is not null ? new EngineProfiler(part, program, cancellation).Match()
                    : Path.GetFileName(program.MainFile) == job.Judge ? (1, 1)
                    : throw new InputException(
                        $"the judge {program.MainFile} is not named {job.Judge}, as the tune's is");
                return (program, threads, slowness);
            }
            catch (InputException mismatch)
            {
                reasons.Add(mismatch.Message);
            }
        }

        var (flag, needed) = job.Games is null ? ("--judge", job.Judge) : ("--engine", part.Profile!.Name);
        var why = string.Join("; ", reasons.DefaultIfEmpty($"it was given no {flag}, and the tune needs {needed}"));
        throw new InputException(
            part.Recipe is { } recipe && candidates.TrueForAll(own => own.Digest != part.Profile!.Digest)
                ? $"{why}. With --accept-builds, it would build {recipe.Label} itself"
                : why);
    }
}
