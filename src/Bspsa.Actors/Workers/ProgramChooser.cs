using Bspsa.Actors.Running;
using Bspsa.Core;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Workers;

/// <summary>A program that fits a job, and how many pairs this machine can play with it at once.</summary>
internal sealed record Equipment(string Program, Players Players, int Capacity, double Slowness)
{
    /// <summary>Each ticket is drawn only after the last result, so that the tune repeats exactly.</summary>
    public bool IsRepeatable { get; init; }

    /// <summary>A stated reference speed decides the clocks, in place of <paramref name="slowness"/>. Blocks.</summary>
    public static Equipment Of(
        Job job, ProgramSpec program, ProgramSpec? other, int capacity, double slowness, CancellationToken stop)
    {
        slowness = ReferenceSpeed.Slowness(job.Games, other ?? program, capacity - Players.AtWork, stop) ?? slowness;
        return new Equipment(
            program.MainFile, Players.For(job, program, other, capacity, slowness), capacity, slowness);
    }
}

/// <summary>What a node's owner has given it to play with. Nothing that a job says adds to it.</summary>
/// <param name="programs">The programs of the job's kind, engines or judges, that this node may run.</param>
/// <param name="concurrency">Null to fit the cores.</param>
internal sealed class ProgramChooser(
    Func<JobPart, CancellationToken, IEnumerable<ProgramSpec>> programs, int? concurrency)
{
    /// <summary>Blocks while it builds or tries each program.</summary>
    /// <exception cref="InputException">Why none of them will do.</exception>
    public Equipment Equip(Job job, CancellationToken cancellation)
    {
        var (program, threads, slowness) = Choose(new JobPart(job, IsBase: false), cancellation);
        // Both sides' clocks go by the base's speed, or a faster new engine would lose what it had gained.
        var (other, otherThreads, otherSlowness) =
            job.BaseProfile is null ? (null, 1, slowness) : Choose(new JobPart(job, IsBase: true), cancellation);
        var capacity = concurrency ?? Slots.Fitting(Math.Max(threads, otherThreads));
        return Equipment.Of(job, program, other, capacity, otherSlowness, cancellation);
    }

    /// <summary>A coordinator's own runners use the program that the tune was submitted with, from the store.</summary>
    public static IEnumerable<ProgramSpec> Stored(Database database, JobPart part, ILogger log, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                var spec = new StoredTune(database, part.Job.Name).ReadOutline()?.Spec;
                return (part.IsBase ? spec?.BaseProgram : spec?.Program) switch
                {
                    null => [],
                    // A standby has a cache of its own.
                    { Source: { } source } =>
                        [SourcePlanner.Restore(source, step => log.Note(part.Job.Name, step), stop)],
                    var program => [program],
                };
            }
            catch (StoreException away) when (away.IsOutage && !stop.WaitHandle.WaitOne(LinkTimes.Heartbeat))
            {
                // An outage is no reason to refuse the tune.
            }
        }
    }

    private (ProgramSpec Program, int Threads, double Slowness) Choose(JobPart part, CancellationToken cancellation)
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
