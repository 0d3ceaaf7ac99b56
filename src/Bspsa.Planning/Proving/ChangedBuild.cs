using Bspsa.Builds.Applying;
using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Core;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Proving;

/// <summary>The tuned build, and a build of the source as it will be. No file of the user's is touched.</summary>
internal sealed class ChangedBuild : IDisposable
{
    private readonly BuildCache _cache = BuildCache.OfThisUser();
    private readonly List<IDisposable?> _held = [];
    private readonly GivenSettings _settings;
    private readonly TuneSpec _spec;
    private readonly RecipeSpec _recipe;
    private readonly CancellationToken _cancellation;

    /// <summary>
    /// The settings say where the tuned engine is now, or how to build, if that is not as in the spec.
    /// </summary>
    public ChangedBuild(TuneSpec spec, GivenSettings settings, CancellationToken cancellation)
    {
        (_spec, _settings, _cancellation) = (spec, settings, cancellation);
        var stored = spec.Program.Source?.Recipe.Clone();
        _recipe = SourcePlanner.ReadRecipe(
            settings, stored ?? new() { TimeoutSeconds = Recipe.DefaultTimeout.TotalSeconds });
        (_recipe.Label, _recipe.Bench) = ("the changed source", 0);
        _recipe.Network = settings.Path(Keys.Network) is { } network
            ? SourcePlanner.AddNetwork(network, _cache, cancellation)
            : _recipe.Network;
        settings.ThrowIfAnyProblem();
        _held.Add(Job.Of(spec).HoldBuilds());
        Tuned = Open(settings.One(Keys.Engine) is { } named ? ProgramLocator.Engine(named, spec.Program.Arguments)
            : stored is not null || File.Exists(spec.Program.MainFile)
                ? EngineChoice.Reopen(spec.Program, settings.OnStep, cancellation)
            : throw new InputException(
                $"the tuned engine {spec.Program.MainFile} is gone; give its path with --engine"));
    }

    public Contender Tuned { get; }

    /// <summary>Builds the folder as it stands, or its last commit, with the edit in it.</summary>
    public Contender Build(string folder, SourceEdit edit, bool isForCommit)
    {
        var git = new GitProgram(folder, _cancellation);
        var isTracked = Toolchain.Locate("git") is not null && git.Try("ls-files", "--error-unmatch", ".") is not null;
        var root = Path.TrimEndingDirectorySeparator(
            Path.GetFullPath(
                isTracked ? git.Run("cannot read the repository", "rev-parse", "--show-cdup") + "." : ".", folder));
        string Inside(string path) =>
            Path.GetRelativePath(root, path).Replace('\\', '/') is var name and not "." ? name : "";
        var contents = edit.Contents();
        _recipe.Source = new Blobs(_cache).Add(
            tar =>
            {
                if (!isForCommit)
                {
                    FolderPacker.Pack(root, isTracked, contents, tar, _cancellation);
                    return;
                }

                using var repository = new GitRepository(root, _cache, _cancellation);
                new SourcePacker(_cache, _cancellation)
                {
                    Replacements = contents.ToDictionary(one => Inside(one.Key), one => one.Value),
                }
                    .Pack(repository, repository.Resolve("HEAD"), tar);
            },
            _cancellation);
        var tuned = Tuned.Program;
        if (_spec.Program.Source is null)
        {
            _recipe.Folder = _recipe.Command != "" || BuildSystem.IsKnown(folder) ? Inside(folder) : "";
            _recipe.Compiler = Makefile.PreferredCompiler(new Blobs(_cache).PathOf(_recipe.Source), _recipe.Folder);
            if (_recipe is { Command: "", Binary: "" } && Dialect.Of(tuned.MainFile) is { IsScript: true })
            {
                // A script is its own build.
                (_recipe.Folder, _recipe.Command, _recipe.Binary) = ("", "cd .", Inside(tuned.MainFile));
            }
        }

        _held.Add(_cache.Hold(_recipe.ToRecipe().Entries));
        var built = BuiltEngine.Of(_recipe, _cache, _settings.OnStep, _cancellation);
        if (_spec.Program.Source is null)
        {
            // It runs as the tuned one did, which may be under an interpreter, and may read files beside it.
            var isInterpreted = tuned.MainFile != tuned.Path;
            built = new ProgramSpec
            {
                Path = isInterpreted ? tuned.Path : built.Path,
                Directory = tuned.Directory,
                Arguments =
                {
                    tuned.Arguments.Select(
                        one => Path.Combine(tuned.Directory, one) == tuned.MainFile ? built.Path : one),
                },
            };
        }

        return Open(built);
    }

    /// <summary>Null if it has no bench, or one that does not repeat itself.</summary>
    public long? BenchOf(Contender changed)
    {
        if (_spec.Program.Source is { Recipe.Bench: 0 })
        {
            return null;
        }

        _settings.OnStep($"running the bench of {_recipe.Label}");
        long Count() => Bench.Run(
            changed.Program.ToLaunch(), new Side(_recipe.Label), _recipe.ToRecipe().Timeout, _cancellation).Nodes;
        return Count() is > 0 and var count && count == Count() ? count : null;
    }

    public void Dispose() => _held.ForEach(held => held?.Dispose());

    private Contender Open(ProgramSpec program) =>
        Contender.Of(_spec, program, EngineProbe.Declaration(program.ToLaunch(), _spec.Timeout, _cancellation));
}
