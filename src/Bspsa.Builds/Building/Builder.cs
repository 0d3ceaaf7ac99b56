using System.Globalization;
using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Building;

/// <summary>Builds a recipe in the cache, once. Its calls block, and the caller holds the recipe's entries.</summary>
/// <param name="cache">Where it builds.</param>
/// <param name="recipe">What it builds.</param>
/// <param name="side">What to call that.</param>
/// <param name="onStep">Hears of each step that takes time.</param>
/// <param name="cancellation">Ends a build.</param>
internal sealed class Builder(
    BuildCache cache, Recipe recipe, Side side, Action<string> onStep, CancellationToken cancellation)
{
    private const int BenchHashDigits = 8;

    /// <summary>Windows flushes only what it may write. Unix will not run what another thread has open so.</summary>
    private static readonly FileAccess Flushable = OperatingSystem.IsWindows() ? FileAccess.ReadWrite : FileAccess.Read;

    private readonly Toolchain _tools = Toolchain.Find(recipe.Compiler, cancellation);

    private string Home => Path.Combine(cache.PathOf(recipe.Entry), _tools.Key);

    private string Mark => $"{Home}.built";

    /// <summary>The engine's path, if it has been built.</summary>
    public string? Find() =>
        File.Exists(Mark) && Path.Combine(Home, File.ReadAllText(Mark)) is var path && File.Exists(path) ? path : null;

    /// <summary>Returns the engine's path. The recipe's blobs must be in the cache.</summary>
    /// <exception cref="InputException">The build failed.</exception>
    public string Build(int cores)
    {
        using var turn = cache.TakeTurn(recipe.Entry, cancellation);
        if (Find() is { } built)
        {
            return built;
        }

        try
        {
            var engine = BuildAfresh(cores);
            // The mark must not reach the disk before the engine does.
            using (var file = new FileStream(engine, FileMode.Open, Flushable))
            {
                RandomAccess.FlushToDisk(file.SafeFileHandle);
            }

            File.WriteAllText(Mark, Path.GetRelativePath(Home, engine));
            return engine;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new InputException($"cannot build {side} in {Home}: {failure.Message}");
        }
        finally
        {
            cache.Trim();
        }
    }

    /// <summary>The count of its bench, which is run once for each build. 0 if it has none.</summary>
    public long BenchCount(Launch engine)
    {
        using var turn = cache.TakeTurn(recipe.Entry, cancellation);
        if (KeptBenchCount(engine) is { } kept)
        {
            return kept;
        }

        onStep($"running the bench of {side}");
        var count = Bench.Run(engine, side, recipe.Timeout, cancellation).Nodes;
        File.WriteAllText(BenchFile(engine), count.ToString(CultureInfo.InvariantCulture));
        return count;
    }

    /// <summary>Null if its bench has not been run.</summary>
    public long? KeptBenchCount(Launch engine)
    {
        var file = BenchFile(engine);
        return File.Exists(file) && long.TryParse(File.ReadAllText(file), CultureInfo.InvariantCulture, out var count)
            ? count
            : null;
    }

    private string BenchFile(Launch engine) =>
        Path.Combine(Home, $"bench-{BuildCache.Hash([.. engine.Arguments])[..BenchHashDigits]}");

    /// <summary>Cargo's working files are a hundred times the size of the engine.</summary>
    private static void Tidy(string folder, string engine)
    {
        var release = Path.Combine(folder, "target", "release");
        foreach (var work in Directory.Exists(release) ? Directory.GetDirectories(release) : [])
        {
            if (!engine.StartsWith(work + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            {
                Folders.Delete(work);
            }
        }
    }

    private string BuildAfresh(int cores)
    {
        var folder = new BuildFolder(Home, new Blobs(cache), recipe, _tools, side)
        {
            OnCommand = text => onStep($"building {side}: {text}"),
        };
        folder.Unpack(cancellation);
        var engine = folder.Build(cores, cancellation);
        Tidy(folder.Inner, engine);
        Folders.Delete(Path.Combine(folder.Top, ".git"));
        return engine;
    }
}
