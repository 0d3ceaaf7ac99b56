using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>
/// Builds recipes whose source and network are in the cache. The first step that the cache cannot answer waits for the
/// machine's turn, which is then kept until this is disposed of, so a test's two sides are built together. Blocks.
/// </summary>
internal sealed class EngineBuilder(PlanningContext context) : IDisposable
{
    private BuildTurn? _turn;
    private bool _hasEveryCore;

    public static void CheckBench(RecipeSpec recipe, long count)
    {
        if (count != recipe.Bench)
        {
            throw new InputException(
                $"the bench of {recipe.Label} counts {count} nodes here, and {recipe.Bench} where it was first built");
        }
    }

    public bool IsBuilt(RecipeSpec recipe) => BuilderOf(recipe, isBase: false).Find() is not null;

    /// <exception cref="InputException">The build failed, or its bench is not the recipe's.</exception>
    public ProgramSpec Build(RecipeSpec recipe, bool isBase)
    {
        var builder = BuilderOf(recipe, isBase);
        var path = builder.Find() ?? builder.Build(Begin(BuildStage.Compiling, recipe, isBase).Cores);
        var program = new ProgramSpec
        {
            Path = path,
            Arguments = { recipe.Arguments },
            Directory = Path.GetDirectoryName(path),

            // Two builds of one source seldom have the same bytes.
            Digest = recipe.ToRecipe().Hash,
        };
        if (recipe.Bench > 0)
        {
            CheckBench(recipe, CountBench(builder, recipe, isBase, program));
        }

        return program;
    }

    /// <summary>The count of a build's bench, or 0 if it has none.</summary>
    public long CountBench(RecipeSpec recipe, bool isBase, ProgramSpec program) =>
        CountBench(BuilderOf(recipe, isBase), recipe, isBase, program);

    public void Dispose() => EndTurn();

    private long CountBench(Builder builder, RecipeSpec recipe, bool isBase, ProgramSpec program)
    {
        if (builder.KeptBenchCount(program.ToLaunch()) is { } count)
        {
            return count;
        }

        Begin(BuildStage.Benching, recipe, isBase);
        return builder.BenchCount(program.ToLaunch());
    }

    private Builder BuilderOf(RecipeSpec recipe, bool isBase) => new(
        BuildCache.OfThisUser(), recipe.ToRecipe(), new Side(recipe.Label, isBase), context.Say, context.Cancellation);

    private BuildTurn Begin(BuildStage stage, RecipeSpec recipe, bool isBase)
    {
        // We can tell make and Cargo how many cores to use, but not a command of the user's.
        var needsEveryCore = stage == BuildStage.Compiling && recipe.Command != "";
        if (_turn is null || (needsEveryCore && !_hasEveryCore))
        {
            EndTurn();
            context.OnBuildStep(recipe.Step(BuildStage.Waiting, isBase));
            var size = needsEveryCore ? BuildSize.EveryCore : BuildSize.SomeCores;
            _turn = context.Turns.Take(size, context.Cancellation);
            _hasEveryCore = needsEveryCore;
        }

        context.OnBuildStep(recipe.Step(stage, isBase));
        return _turn;
    }

    private void EndTurn()
    {
        _turn?.Dispose();
        _turn = null;
    }
}
