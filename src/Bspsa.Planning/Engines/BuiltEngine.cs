using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>This machine's build of a recipe whose source and network are in the cache.</summary>
internal static class BuiltEngine
{
    /// <exception cref="InputException">The build failed, or its bench is not the recipe's.</exception>
    public static ProgramSpec Of(
        RecipeSpec spec, BuildCache cache, Action<string> onStep, CancellationToken cancellation, bool isBase = false)
    {
        var recipe = spec.ToRecipe();
        var builder = new Builder(cache, recipe, new Side(spec.Label, isBase), onStep, cancellation);
        var path = builder.Build();
        var program = new ProgramSpec
        {
            Path = path,
            Arguments = { spec.Arguments },
            Directory = Path.GetDirectoryName(path),
            // Two builds of one source seldom have the same bytes.
            Digest = recipe.Hash,
        };
        if (spec.Bench > 0)
        {
            CheckBench(spec, builder.BenchCount(program.ToLaunch()));
        }

        return program;
    }

    public static void CheckBench(RecipeSpec spec, long count)
    {
        if (count != spec.Bench)
        {
            throw new InputException(
                $"the bench of {spec.Label} counts {count} nodes here, and {spec.Bench} where it was first built");
        }
    }
}
