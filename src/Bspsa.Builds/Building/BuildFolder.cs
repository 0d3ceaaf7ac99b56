using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Core;

namespace Bspsa.Builds.Building;

/// <summary>A private copy of a recipe's source, and the builds that are run in it. Its calls block.</summary>
/// <param name="home">It holds the source, and the network.</param>
/// <param name="blobs">They must have the recipe's.</param>
/// <param name="recipe">What it builds.</param>
/// <param name="tools">What with.</param>
/// <param name="side">What to call that.</param>
internal sealed class BuildFolder(string home, Blobs blobs, Recipe recipe, Toolchain tools, Side side)
{
    private const int MostProgramsShown = 10;

    /// <summary>Folders where build tools keep programs of their own.</summary>
    private static readonly string[] Workshops = ["CMakeFiles", "deps", "incremental", "obj", ".git"];

    private static readonly string[] Libraries = [".so", ".dylib", ".dll", ".a", ".o"];

    /// <summary>The repository's top.</summary>
    public string Top => Path.Combine(home, "source");

    /// <summary>Where the recipe is built.</summary>
    public string Inner => SourceUnpacker.Inside(Top, recipe.Folder);

    /// <summary>Added to each build's environment.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>Hears of each build's command.</summary>
    public Action<string> OnCommand { get; init; } = _ => { };

    /// <summary>Its last build was ended by a signal or a time limit, and may have left half a file.</summary>
    public bool WasCutShort { get; private set; }

    private string? NetworkFile => recipe.Network == "" ? null : Path.Combine(home, Network.FileName);

    /// <summary>Whatever it held is replaced by the source as it was committed.</summary>
    public void Unpack(CancellationToken cancellation)
    {
        Folders.Delete(home);
        SourceUnpacker.Unpack(blobs.PathOf(recipe.Source), Top);
        if (!Directory.Exists(Inner))
        {
            throw new InputException($"{side} has no folder {recipe.Folder}; has it been committed?");
        }

        // A copy, since a build may change or delete what it is given.
        if (NetworkFile is not null)
        {
            File.Copy(blobs.PathOf(recipe.Network), NetworkFile);
        }

        StandInRepository.Create(Top, cancellation);
    }

    /// <summary>The first build after <see cref="Unpack"/>. Returns the engine's path.</summary>
    /// <exception cref="InputException">It failed.</exception>
    public string Build(int cores, CancellationToken cancellation)
    {
        var before = Folders.Files(Inner).Select(file => file.FullName).ToHashSet();
        var (ranIn, run) = Run(cores, cancellation);
        var engine = FindEngine(ranIn, before, run);

        // The build may have ignored EVALFILE. The engine can then be given the network as an option.
        if (NetworkFile is not null && !Network.IsIn(engine, blobs.PathOf(recipe.Network)))
        {
            var beside = Path.Combine(Path.GetDirectoryName(engine)!, recipe.StockfishNetwork);
            File.Copy(blobs.PathOf(recipe.Network), beside, overwrite: true);
        }

        return engine;
    }

    /// <summary>A later build, which is to make that engine again.</summary>
    /// <exception cref="InputException">It failed.</exception>
    public void Rebuild(string engine, int cores, CancellationToken cancellation)
    {
        var (_, run) = Run(cores, cancellation);
        if (!File.Exists(engine))
        {
            throw new InputException($"a second build of {side} made no {Path.GetFileName(engine)}.{run.Evidence}");
        }
    }

    private static bool IsProgram(FileInfo file) => OperatingSystem.IsWindows()
        ? file.Extension.Equals(".exe", StringComparison.OrdinalIgnoreCase)
        : file.UnixFileMode.HasFlag(UnixFileMode.UserExecute)
            && !file.Name.Split('.').Skip(1).Any(part => Libraries.Contains($".{part}"));

    private (string Folder, ToolRun Run) Run(int cores, CancellationToken cancellation)
    {
        var (launch, text) = BuildSystem.Choose(recipe, tools, Inner, NetworkFile, side, cores);
        OnCommand(text);
        var variables = launch.Variables.Concat(Variables).ToDictionary();
        Defines.AddTo(variables, recipe.Defines, scripts: Path.Combine(home, "defining"));
        using var log = new BuildLog(Path.Combine(home, "build.log"));
        var run = ToolRun.Of(launch with { Variables = variables }, recipe.Timeout, cancellation, log: log);
        WasCutShort = run.ExitCode is null;
        if (run.Failure is { } failure)
        {
            var advice = run.IsTimedOut ? "; if it is only slow, raise --build-timeout" : "";
            var space = home.Contains(' ')
                ? $"\n  It was built in {home}, and many Makefiles cannot take the space in that path. "
                    + "If that is the cause, set BSPSA_CACHE to a folder with none."
                : "";
            throw new InputException($"the build of {side}, `{text}`, {failure}{advice}.{log.Evidence(run)}{space}");
        }

        return (launch.Directory, run);
    }

    private string FindEngine(string ranIn, HashSet<string> before, ToolRun run)
    {
        var asked = recipe.Binary == ""
            ? Path.Combine(ranIn, BuildSystem.Output)
            : SourceUnpacker.Inside(Inner, recipe.Binary);
        if (new[] { $"{asked}.exe", asked }.FirstOrDefault(File.Exists) is { } named)
        {
            return named;
        }

        var made = Folders.Files(Inner).Where(file => !before.Contains(file.FullName) && IsProgram(file))
            .Select(file => Path.GetRelativePath(Inner, file.FullName).Replace('\\', '/'))
            .Where(path => !path.Split('/').SkipLast(1).Intersect(Workshops).Any())
            .Where(path => !path.StartsWith("target/release/build/", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).ToList();
        var asAsked = made.FindAll(path => Path.GetFileNameWithoutExtension(path) == BuildSystem.Output);
        if ((asAsked is [] ? made : asAsked) is [var only] && recipe.Binary == "")
        {
            return Path.Combine(Inner, only);
        }

        var flag = side.Flag("binary");
        var others = made is [] ? "" : $"; it made {string.Join(", ", made.Take(MostProgramsShown))}";
        throw new InputException(made switch
        {
            _ when recipe.Binary != "" => $"the build of {side} made no {recipe.Binary}{others}",
            [] => $"the build of {side} made no program; have it write one to $EXE, or give {flag} PATH.{run.Evidence}",
            _ => $"the build of {side} made several programs{others}. Say which is the engine with {flag} PATH",
        });
    }
}
