using Bspsa.Builds.Building;

namespace Bspsa.Protocol;

internal sealed partial class RecipeSpec
{
    public Recipe ToRecipe() => new(Source, Network, Folder, Command, Binary)
    {
        Timeout = TimeSpan.FromSeconds(TimeoutSeconds),
        Compiler = Compiler,
    };
}
