using Bspsa.Actors.Running;
using Bspsa.Core;
using Bspsa.Protocol;

namespace Bspsa.Cluster.Workers;

/// <summary>A program that fits a job, and how many pairs this machine can play with it at once.</summary>
internal sealed record Equipment(string Program, Players Players, int Capacity, double Slowness)
{
    /// <summary>Each ticket is drawn only after the last result, so that the tune repeats exactly.</summary>
    public bool IsRepeatable { get; init; }
}

/// <summary>What a node's owner has given it to play with. Nothing that a job says adds to it.</summary>
/// <param name="programs">The programs of the job's kind, engines or judges, that this node may run.</param>
/// <param name="concurrency">Null to fit the cores.</param>
internal sealed class Workbench(Func<Job, CancellationToken, IEnumerable<ProgramSpec>> programs, int? concurrency)
{
    /// <summary>Blocks while it tries each program.</summary>
    /// <exception cref="InputException">Why none of them will do.</exception>
    public Equipment Equip(Job job, CancellationToken cancellation)
    {
        var reasons = new List<string>();
        foreach (var program in programs(job, cancellation))
        {
            try
            {
                var (threads, slowness) = job.Games is not null ? new EngineProfiler(job, program, cancellation).Match()
                    : Path.GetFileName(program.MainFile) == job.Judge ? (1, 1)
                    : throw new InputException(
                        $"the judge {program.MainFile} is not named {job.Judge}, as the tune's is");
                var capacity = concurrency ?? Slots.Fitting(threads);
                var players = Players.For(job, program, capacity, slowness);
                return new Equipment(program.MainFile, players, capacity, slowness);
            }
            catch (InputException mismatch)
            {
                reasons.Add(mismatch.Message);
            }
        }

        var (flag, needed) = job.Games is null ? ("--judge", job.Judge) : ("--engine", job.Profile.Name);
        throw new InputException(
            reasons.Count > 0 ? string.Join("; ", reasons) : $"it was given no {flag}, and the tune needs {needed}");
    }
}
