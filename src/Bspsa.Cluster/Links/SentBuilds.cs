using Bspsa.Actors;
using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Links;

/// <summary>What <c>--accept-builds</c> adds: engines built from the source that the coordinator sends.</summary>
internal sealed class SentBuilds(BuildCache cache, BlobSource coordinator, ILogger log)
{
    /// <summary>Blocks.</summary>
    /// <exception cref="InputException">The build failed, or its bench is another.</exception>
    public ProgramSpec Build(string tune, RecipeSpec spec, CancellationToken cancellation)
    {
        var (blobs, recipe) = (new Blobs(cache), spec.ToRecipe());
        var isBuilt = new Builder(cache, recipe, new Side(spec.Label), _ => { }, cancellation).Find() is not null;
        foreach (var hash in recipe.Blobs.Where(hash => !isBuilt && !blobs.Has(hash)))
        {
            log.Note(tune, $"fetching the {(hash == recipe.Source ? "source" : "network")} of {spec.Label}");
            blobs.Fetch(hash, coordinator, cancellation);
        }

        return BuiltEngine.Of(spec, cache, step => log.Note(tune, step), cancellation);
    }
}
