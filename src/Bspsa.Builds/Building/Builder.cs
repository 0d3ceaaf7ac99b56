using System.Globalization;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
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

    /// <summary>Folders where build tools keep programs of their own.</summary>
    private static readonly string[] Workshops = ["CMakeFiles", "deps", "incremental", "obj", ".git"];

    private static readonly string[] Libraries = [".so", ".dylib", ".dll", ".a", ".o"];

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
            Folders.Delete(Home);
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

    private static bool IsProgram(FileInfo file) => OperatingSystem.IsWindows()
        ? file.Extension.Equals(".exe", StringComparison.OrdinalIgnoreCase)
        : file.UnixFileMode.HasFlag(UnixFileMode.UserExecute)
            && !file.Name.Split('.').Skip(1).Any(part => Libraries.Contains($".{part}"));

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

    private string FindEngine(string folder, string ranIn, HashSet<string> before, ToolRun run)
    {
        var asked = recipe.Binary == ""
            ? Path.Combine(ranIn, BuildSystem.Output)
            : SourceUnpacker.Inside(folder, recipe.Binary);
        if (new[] { $"{asked}.exe", asked }.FirstOrDefault(File.Exists) is { } named)
        {
            return named;
        }

        var made = Folders.Files(folder).Where(file => !before.Contains(file.FullName) && IsProgram(file))
            .Select(file => Path.GetRelativePath(folder, file.FullName).Replace('\\', '/'))
            .Where(path => !path.Split('/').SkipLast(1).Intersect(Workshops).Any())
            .Where(path => !path.StartsWith("target/release/build/", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).ToList();
        var flag = side.Flag("binary");
        var others = made is [] ? "" : $"; it made {string.Join(", ", made.Take(10))}";
        return made is [var only] && recipe.Binary == "" ? Path.Combine(folder, only) : throw new InputException(
            recipe.Binary != "" ? $"the build of {side} made no {recipe.Binary}{others}"
            : made is []
                ? $"the build of {side} made no program; have it write one to $EXE, or give {flag} PATH.{run.Evidence}"
            : $"the build of {side} made several programs{others}. Say which is the engine with {flag} PATH");
    }

    private string BuildAfresh(int cores)
    {
        var blobs = new Blobs(cache);
        var top = Path.Combine(Home, "source");
        SourceUnpacker.Unpack(blobs.PathOf(recipe.Source), top);
        var folder = SourceUnpacker.Inside(top, recipe.Folder);
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{side} has no folder {recipe.Folder}; has it been committed?");
        }

        // A copy, since a build may change or delete what it is given.
        var network = recipe.Network == "" ? null : Path.Combine(Home, Network.FileName);
        if (network is not null)
        {
            File.Copy(blobs.PathOf(recipe.Network), network);
        }

        StandInRepository.Create(top, cancellation);
        var before = Folders.Files(folder).Select(file => file.FullName).ToHashSet();
        var (launch, text) = BuildSystem.Choose(recipe, _tools, folder, network, side, cores);
        onStep($"building {side}: {text}");
        var run = ToolRun.Of(launch, recipe.Timeout, cancellation);
        if (run.Failure is { } failure)
        {
            var advice = run.IsTimedOut ? "; if it is only slow, raise --build-timeout" : "";
            throw new InputException($"the build of {side}, `{text}`, {failure}{advice}.{run.Evidence}");
        }

        var engine = FindEngine(folder, launch.Directory, before, run);
        Tidy(folder, engine);
        Folders.Delete(Path.Combine(top, ".git"));
        // The build may have ignored EVALFILE. The engine can then be given the network as an option.
        if (network is not null && !Network.IsIn(engine, blobs.PathOf(recipe.Network)))
        {
            var beside = Path.Combine(Path.GetDirectoryName(engine)!, recipe.StockfishNetwork);
            File.Copy(blobs.PathOf(recipe.Network), beside, overwrite: true);
        }

        return engine;
    }
}
