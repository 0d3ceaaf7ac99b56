using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>Stored recipes, as the build cache knows them.</summary>
internal static class Recipes
{
    public static Recipe ToRecipe(this RecipeSpec spec) =>
        new(spec.Source, spec.Network, spec.Folder, spec.Command, spec.Binary)
        {
            Timeout = TimeSpan.FromSeconds(spec.TimeoutSeconds),
            Compiler = spec.Compiler,
        };

    /// <summary>Keeps a job's sources and builds in the cache. Null if it has none.</summary>
    public static IDisposable? HoldBuilds(this Job job) =>
        new[] { job.Recipe, job.BaseRecipe }.SelectMany(one => one?.ToRecipe().Entries ?? []).ToList() is [_, ..] held
            ? BuildCache.OfThisUser().Hold(held)
            : null;
}
