using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Cluster.Links;

/// <summary>What <c>--accept-builds</c> adds: engines built from the source that the coordinator sends.</summary>
internal sealed class SentBuilds(BuildCache cache, BlobSource coordinator)
{
    /// <summary>Blocks. The part must have a recipe.</summary>
    /// <exception cref="InputException">The build failed, or its bench is another.</exception>
    public ProgramSpec Build(JobPart part, PlanningContext context)
    {
        var spec = part.Recipe!;
        using var builder = new EngineBuilder(context);
        if (part.Job.HasNumbers || !builder.IsBuilt(spec))
        {
            Fetch(spec, context);
        }

        return builder.Build(spec, part.IsBase);
    }

    private void Fetch(RecipeSpec spec, PlanningContext context)
    {
        var blobs = new Blobs(cache);
        foreach (var hash in spec.ToRecipe().Blobs.Where(hash => !blobs.Has(hash)))
        {
            context.Say($"fetching the {(hash == spec.Source ? "source" : "network")} of {spec.Label}");
            blobs.Fetch(hash, coordinator, context.Cancellation);
        }
    }
}
