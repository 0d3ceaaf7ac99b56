using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Numbers;
using Bspsa.Core;
using Bspsa.Matches.Processes;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>How a side is to be built.</summary>
/// <param name="IsClean">From the committed source each time, since its build system misses a change.</param>
/// <param name="IsSanitized">With the address and bounds sanitizers.</param>
internal sealed record SideStyle(bool IsClean, bool IsSanitized = false);

/// <summary>Builds an engine with a set of values written into its source. Its calls block, on any thread.</summary>
internal sealed class SideBuilder
{
    private readonly RecipeSpec _recipe;
    private readonly int[] _places;
    private readonly SiteWriter _writer;
    private readonly WarmFolders _folders;

    /// <summary>Of the parameters, only those with sites are written. The source must be in the cache.</summary>
    /// <exception cref="InputException">A site does not hold its parameter's start.</exception>
    public SideBuilder(
        RecipeSpec recipe, IReadOnlyList<ParameterSpec> parameters, SideStyle style, CancellationToken cancellation)
    {
        _recipe = recipe;
        _places = [.. Enumerable.Range(0, parameters.Count).Where(place => parameters[place].IsNumber)];
        _writer = _places.Select(place => parameters[place]).RequireIn(NumberList.TreeOf(recipe));
        _folders = new WarmFolders(BuildCache.OfThisUser(), recipe.ToRecipe(), new Side(recipe.Label), cancellation)
        {
            BuildsClean = style.IsClean,
            IsSanitized = style.IsSanitized,
        };
    }

    /// <summary>Changes with whatever could change a build of the same values.</summary>
    public string Key => _folders.Key;

    /// <summary>Make and Cargo can be told to use one core. A user's command can only be pinned to one.</summary>
    public bool KeepsToOneCore => CorePin.IsPossible || _recipe.Command == "";

    /// <summary>A build of these values that a folder still has, or null. It needs no turn.</summary>
    public BuiltSide? Find(IReadOnlyList<double> values) =>
        _folders.Find(ContentsOf(values)) is { } build ? SideOf(build) : null;

    /// <summary>There is a value for each parameter. The caller must have the machine's turn.</summary>
    /// <exception cref="InputException">The build failed.</exception>
    public BuiltSide Build(IReadOnlyList<double> values, CancellationToken cancellation)
    {
        // A pin lasts as long as its thread, and passes to the programs that the thread starts.
        var building = Task.Factory.StartNew(
            () =>
            {
                using var pin = CorePin.IsPossible ? new CorePin() : null;
                return _folders.Build(ContentsOf(values), cancellation);
            },
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return SideOf(building.GetAwaiter().GetResult());
    }

    private IReadOnlyDictionary<string, byte[]> ContentsOf(IReadOnlyList<double> values) =>
        _writer.Contents(Array.ConvertAll(_places, place => values[place]));

    private BuiltSide SideOf(WarmBuild build) =>
        new(Launch.Of(build.Engine, _recipe.Arguments, Path.GetDirectoryName(build.Engine)!), build);
}

/// <summary>An engine with one set of values in it, until this is disposed of.</summary>
internal sealed class BuiltSide(Launch launch, WarmBuild build) : IDisposable
{
    public Launch Launch => launch;

    public string File => build.Engine;

    public void Dispose() => build.Dispose();
}
