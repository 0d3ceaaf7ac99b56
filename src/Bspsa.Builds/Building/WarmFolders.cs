using System.Security.Cryptography;
using Bspsa.Builds.Caching;
using Bspsa.Core;

namespace Bspsa.Builds.Building;

/// <summary>
/// Builds a recipe again and again, with other contents in a few of its files. Each build has a folder of the cache to
/// itself for as long as it is in use, so there are only as many folders as there are builds in use at once. A folder
/// keeps its objects, and the next build there compiles only what has changed. Its calls block, on any thread.
/// </summary>
internal sealed class WarmFolders(BuildCache cache, Recipe recipe, Side side, CancellationToken cancellation)
{
    private readonly Toolchain _tools = Toolchain.Find(recipe.Compiler, cancellation);

    /// <summary>For a build system that misses a change. Every build then begins from the committed source.</summary>
    public bool BuildsClean { get; init; }

    /// <summary>Its C and C++ compilers add the sanitizers.</summary>
    public bool IsSanitized { get; init; }

    /// <summary>Changes with whatever could change a build of the same contents.</summary>
    public string Key => BuildCache.Hash(recipe.Entry, _tools.Key, $"{BuildsClean}", $"{IsSanitized}");

    /// <summary>A build of these very contents that some folder still has, or null.</summary>
    public WarmBuild? Find(IReadOnlyDictionary<string, byte[]> contents)
    {
        var wanted = HashOf(contents);
        foreach (var entry in Entries(contents).TakeWhile(entry => Directory.Exists(cache.PathOf(entry))))
        {
            var folder = Take(entry);
            if (folder?.EngineOf(wanted) is { } engine)
            {
                return new WarmBuild(engine, folder);
            }

            folder?.Dispose();
        }

        return null;
    }

    /// <summary>The contents are by their paths from the repository's top. It uses one core.</summary>
    /// <exception cref="InputException">The build failed.</exception>
    public WarmBuild Build(IReadOnlyDictionary<string, byte[]> contents, CancellationToken stop)
    {
        var folder = Entries(contents).Select(Take).First(free => free is not null)!;
        try
        {
            return new WarmBuild(folder.Build(contents, HashOf(contents), BuildsClean, stop), folder);
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    private static string HashOf(IReadOnlyDictionary<string, byte[]> contents) => BuildCache.Hash(
    [
        .. contents.OrderBy(file => file.Key, StringComparer.Ordinal)
            .Select(file => Convert.ToHexString(SHA256.HashData(file.Value))),
    ]);

    /// <summary>Without end. Other files have other folders, so none is left changed by another tune.</summary>
    private IEnumerable<string> Entries(IReadOnlyDictionary<string, byte[]> contents)
    {
        var family = BuildCache.Hash(["warm", Key, .. contents.Keys.Order(StringComparer.Ordinal)]);
        return Enumerable.Range(0, int.MaxValue).Select(number => BuildCache.Hash(family, $"{number}"));
    }

    /// <summary>Null if it is in use, by this process or another.</summary>
    private WarmFolder? Take(string entry) =>
        cache.TryTakeTurn(entry) is { } turn ? new WarmFolder(cache, entry, turn, FolderAt) : null;

    private BuildFolder FolderAt(string home) => new(home, new Blobs(cache), recipe, _tools, side)
    {
        Variables = IsSanitized ? Sanitizers.BuildVariables($"{home}-compilers") : [],
    };
}

/// <summary>An engine that stays as it is until this is disposed of.</summary>
internal sealed class WarmBuild(string engine, IDisposable folder) : IDisposable
{
    public string Engine => engine;

    public void Dispose() => folder.Dispose();
}
