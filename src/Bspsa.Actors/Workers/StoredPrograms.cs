using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Storage;

namespace Bspsa.Actors.Workers;

/// <summary>What a coordinator's own runners play with: the program that the tune was submitted with.</summary>
internal sealed class StoredPrograms(Database database)
{
    /// <summary>Blocks. A standby has a cache of its own, so it may have to build.</summary>
    public IReadOnlyList<ProgramSpec> For(JobPart part, PlanningContext context)
    {
        var spec = ReadSpec(part.Job.Name, context.Cancellation);
        var program = part.IsBase ? spec?.BaseProgram : spec?.Program;
        if (program?.Source is not { } source)
        {
            return program is null ? [] : [program];
        }

        using var pipeline = new Pipeline(context, new Problems(), part.Job.Timeout);
        return [pipeline.Restore(source, part.IsBase)];
    }

    private TuneSpec? ReadSpec(string name, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return new StoredTune(database, name).ReadOutline()?.Spec;
            }
            catch (StoreException away) when (away.IsOutage)
            {
                // An outage is no reason to refuse the tune.
                cancellation.WaitHandle.WaitOne(LinkTimes.Heartbeat);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
