using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>Stored recipes, as the build cache knows them.</summary>
internal static class Recipes
{
    private const int LabelDigits = 8;

    /// <summary>A commit as messages name it.</summary>
    public static string Label(string commit) => commit[..LabelDigits];

    public static Recipe ToRecipe(this RecipeSpec spec) =>
        new(spec.Source, spec.Network, spec.Folder, spec.Command, spec.Binary)
        {
            Timeout = TimeSpan.FromSeconds(spec.TimeoutSeconds),
            Compiler = spec.Compiler,
            Defines = spec.Defines,
        };

    /// <summary>Whether the program is this machine's own build of the recipe.</summary>
    public static bool IsBuiltAs(this RecipeSpec spec, ProgramSpec program) => program.Digest == spec.ToRecipe().Hash;

    public static BuildStep Step(this RecipeSpec spec, BuildStage stage, bool isBase) =>
        new() { Stage = stage, Label = spec.Label, IsBase = isBase };

    /// <summary>Keeps a job's sources and builds in the cache. Null if it has none.</summary>
    public static IDisposable? HoldBuilds(this Job job) => Hold(job.Recipe, job.BaseRecipe);

    public static IDisposable? Hold(params IEnumerable<RecipeSpec?> recipes)
    {
        var entries = recipes.OfType<RecipeSpec>().SelectMany(recipe => recipe.ToRecipe().Entries).ToList();
        return entries is [] ? null : BuildCache.OfThisUser().Hold(entries);
    }
}
