using Bspsa.Builds.Applying;
using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Protocol;

namespace Bspsa.Planning.Proving;

/// <summary>The tuned build, and a build of the source as it will be. Blocks.</summary>
internal sealed class ChangedBuild : IDisposable
{
    private const string Label = "the changed source";

    private readonly ProofRequest _request;
    private readonly PlanningContext _context;
    private readonly Pipeline _pipeline;

    /// <summary>Null unless bspsa built the tuned engine.</summary>
    private readonly RecipeSpec? _tunedRecipe;

    private BuiltSide? _withNumbers;

    public ChangedBuild(TunedEngine tuned, ProofRequest request, PlanningContext context)
    {
        _request = request;
        _context = context;
        _pipeline = new Pipeline(context, new Problems(), tuned.Rules.Timeout);
        var engine = _pipeline.Run(tuned.Engine);
        _tunedRecipe = tuned.Recipe ?? engine.Program.Source?.Recipe;
        Tuned = new Contender(engine.Program, engine.Declaration, tuned.Rules);
    }

    public Contender Tuned { get; }

    private double TimeoutSeconds =>
        _request.Build.TimeoutSeconds ?? _tunedRecipe?.TimeoutSeconds ?? Recipe.DefaultTimeout.TotalSeconds;

    /// <summary>The tuned commit with these numbers in it, built as a duel's side is.</summary>
    public Contender TunedWith(TunedNumbers numbers)
    {
        _context.Say($"building {numbers.Source.Recipe.Label} with the tuned numbers");
        var style = new SideStyle(IsClean: true);
        var builder = new SideBuilder(numbers.Source.Recipe, numbers.Numbers, style, _context.Cancellation);
        _withNumbers = builder.Find(numbers.Values) ?? builder.Build(numbers.Values, _context.Cancellation);
        var program = new ProgramSpec(Tuned.Program)
        {
            Path = _withNumbers.File,
            Directory = Path.GetDirectoryName(_withNumbers.File),
        };
        return new Contender(program, _pipeline.Probe(program).Declaration, Tuned.Rules);
    }

    /// <summary>Builds the folder as it stands, or its last commit, with the edit in it.</summary>
    public Contender Build(string folder, SourceEdit edit, bool isForCommit)
    {
        var source = new ChangedSource(folder, _context.Cancellation);
        var files = source.Pack(edit, isForCommit);
        return Build(files, _tunedRecipe ?? GuessRecipe(source, folder, files));
    }

    /// <summary>Builds a source that is in the cache, in the way that another recipe does.</summary>
    public Contender Build(string files, RecipeSpec method)
    {
        var recipe = new RecipeSpec(method)
        {
            Source = files,
            Network = _request.Network is { } given
                ? new SourceResolver(_context).AddNetwork(given.Text)
                : method.Network,
            Command = _request.Build.Command ?? method.Command,
            Binary = _request.Build.Binary ?? method.Binary,
            TimeoutSeconds = TimeoutSeconds,
            Label = Label,
            Bench = 0,
        };
        recipe.Defines.AddRange(_request.Build.Defines.Except(method.Defines));
        var built = _pipeline.Build(recipe);
        var engine = _pipeline.Probe(_tunedRecipe is null ? RunAsTuned(built) : built);
        return new Contender(engine.Program, engine.Declaration, Tuned.Rules);
    }

    /// <summary><paramref name="otherCause"/> is what else may explain a difference.</summary>
    /// <exception cref="InputException">The changed build is not the tuned one with the values set.</exception>
    public Proof Prove(Contender changed, IReadOnlyList<NewDefault> options, TunedNumbers? numbers, string otherCause)
    {
        var proof = new Proof(numbers is null ? Tuned : TunedWith(numbers), changed, _context.Cancellation);
        _context.Say("comparing it with the tuned build");
        proof.Run(options, otherCause);
        if (numbers is not null)
        {
            SanitizerProof.AddTo(proof, numbers, Tuned, _context);
        }

        return proof;
    }

    /// <summary>Null if it has no bench, or one that does not repeat itself.</summary>
    public long? BenchOf(Contender changed)
    {
        if (_tunedRecipe is { Bench: 0 })
        {
            return null;
        }

        _context.Say($"running the bench of {Label}");
        var limit = TimeSpan.FromSeconds(TimeoutSeconds);
        long Count() => Bench.Run(changed.Program.ToLaunch(), new Side(Label), limit, _context.Cancellation).Nodes;
        var count = Count();
        return count > 0 && count == Count() ? count : null;
    }

    public void Dispose()
    {
        _withNumbers?.Dispose();
        _pipeline.Dispose();
    }

    /// <summary>For an engine that its author built.</summary>
    private RecipeSpec GuessRecipe(ChangedSource source, string folder, string files)
    {
        var hasCommand = _request.Build.Command is { Length: > 0 };
        var inner = hasCommand || BuildSystem.IsKnown(folder) ? source.Inside(folder) : "";
        var compiler = Makefile.PreferredCompiler(new Blobs(BuildCache.OfThisUser()).PathOf(files), inner);
        var tunedFile = Tuned.Program.MainFile;
        if (!hasCommand && _request.Build.Binary is null && Dialect.Of(tunedFile) is { IsScript: true })
        {
            // A script is its own build.
            return new RecipeSpec { Command = "cd .", Binary = source.Inside(tunedFile), Compiler = compiler };
        }

        return new RecipeSpec { Folder = inner, Compiler = compiler };
    }

    /// <summary>The tuned engine may run under an interpreter, and may read files beside it.</summary>
    private ProgramSpec RunAsTuned(ProgramSpec built)
    {
        var tuned = Tuned.Program;
        var isInterpreted = tuned.MainFile != tuned.Path;
        var arguments = tuned.Arguments.Select(
            argument => Path.Combine(tuned.Directory, argument) == tuned.MainFile ? built.Path : argument);
        return new ProgramSpec
        {
            Path = isInterpreted ? tuned.Path : built.Path,
            Directory = tuned.Directory,
            Arguments = { arguments },
        };
    }
}
