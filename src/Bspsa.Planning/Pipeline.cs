using System.Diagnostics;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>
/// The way that every engine takes, whatever the command: it is resolved, built and probed. Its builds stay in the
/// cache until this is disposed of. Blocks.
/// </summary>
/// <param name="context">Hears of the steps, and gives the builds their turn.</param>
/// <param name="problems">The mistakes so far. A step that fails throws them with its own.</param>
/// <param name="timeout">For an engine's answers.</param>
internal sealed class Pipeline(PlanningContext context, Problems problems, TimeSpan timeout) : IDisposable
{
    private readonly List<IDisposable?> _heldBuilds = [];

    /// <summary>A ref that <paramref name="stored"/> has resolved stays on its commit.</summary>
    public ProbedEngine Run(EngineRequest engine, ProgramSpec? stored = null) =>
        BuildAndProbe(Resolve(engine, baseEngine: null, stored, storedBase: null)).Engine;

    /// <summary>Both come before any build, so that a mistake in the base does not wait for the new engine.</summary>
    public ResolvedSides Resolve(
        EngineRequest engine, EngineRequest? baseEngine, ProgramSpec? stored, ProgramSpec? storedBase)
    {
        var resolved = Resolve(engine, stored);
        var resolvedBase = baseEngine is null ? null : Resolve(baseEngine, storedBase);
        if (baseEngine is SourceRequest && resolved is ResolvedSource source)
        {
            // Another compiler would be a difference between the sides that the test did not ask for.
            resolvedBase = ((ResolvedSource)resolvedBase!).WithCompiler(source.Source.Recipe.Compiler);
        }

        return new ResolvedSides(engine, resolved, baseEngine, resolvedBase);
    }

    /// <summary>For a tune that names no parameters, whose user should not wait for a build to hear of it.</summary>
    public void ExpectOwnList(SourceSpec? source)
    {
        if (source is null)
        {
            return;
        }

        const string Ways = "give --numbers FILE, --param PATTERN or --params FILE";
        if (ListInSource.MayExist(NumberList.TreeOf(source.Recipe)))
        {
            context.Say($"note: no parameters are named, so the build must print its own list; or else {Ways}");
        }
        else
        {
            problems.Add($"say what to tune: {Ways}");
        }
    }

    public (ProbedEngine Engine, ProbedEngine? Base) BuildAndProbe(ResolvedSides sides)
    {
        if (sides.Request is SourceRequest || sides.BaseRequest is SourceRequest)
        {
            problems.ThrowIfAny();
            context.OnResolved(sides.Source, (sides.Base as ResolvedSource)?.Source);
        }

        var (built, builtBase) = Build(sides.Engine, sides.Base);
        return (Probe(built, sides.Request), builtBase is null ? null : Probe(builtBase, sides.BaseRequest!));
    }

    /// <summary>For a stored source, which the cache may have lost.</summary>
    public ProgramSpec Restore(SourceSpec source, bool isBase)
    {
        var request = new StoredEngineRequest(new ProgramSpec { Source = source }) { IsBase = isBase };
        return Build(Resolve(request, stored: null), baseEngine: null).Engine.Program;
    }

    /// <summary>For a source that is in the cache already, and in no repository.</summary>
    public ProgramSpec Build(RecipeSpec recipe)
    {
        _heldBuilds.Add(Recipes.Hold(recipe));
        using var builder = new EngineBuilder(context);
        return problems.Require(() => builder.Build(recipe, isBase: false));
    }

    public ProbedEngine Probe(ProgramSpec program) =>
        problems.Require(() => ProbedEngine.Of(program, timeout, context.Cancellation));

    public void Dispose()
    {
        foreach (var held in _heldBuilds)
        {
            held?.Dispose();
        }
    }

    /// <summary>A stored program's file may have been rebuilt.</summary>
    private static ProgramSpec AsItIsNow(ProgramSpec stored) => new()
    {
        Path = stored.Path,
        Arguments = { stored.Arguments },
        Directory = stored.Directory,
        Digest = ProgramLocator.Digest(stored),
    };

    private ResolvedEngine Resolve(EngineRequest engine, ProgramSpec? stored)
    {
        if (engine is SourceRequest { IsRemote: true })
        {
            problems.ThrowIfAny();
        }

        var resolved = problems.Require<ResolvedEngine>(() => engine switch
        {
            BinaryRequest binary => new ResolvedProgram(ProgramLocator.Engine(binary.Path, binary.Arguments)),
            SourceRequest source => new SourceResolver(context).Resolve(source, stored?.Source),
            StoredEngineRequest { Program.Source: { } source } =>
                new SourceResolver(context).Restore(source, engine.IsBase),
            StoredEngineRequest { Program: var program } => new ResolvedProgram(AsItIsNow(program)),
            _ => throw new UnreachableException(),
        });
        _heldBuilds.Add(Recipes.Hold((resolved as ResolvedSource)?.Source.Recipe));
        return resolved;
    }

    private (ResolvedProgram Engine, ResolvedProgram? Base) Build(ResolvedEngine engine, ResolvedEngine? baseEngine)
    {
        using var builder = new EngineBuilder(context);
        ResolvedProgram BuildOne(ResolvedEngine side) =>
            side is ResolvedSource source ? problems.Require(() => source.Build(builder)) : (ResolvedProgram)side;
        return (BuildOne(engine), baseEngine is null ? null : BuildOne(baseEngine));
    }

    private ProbedEngine Probe(ResolvedProgram built, EngineRequest request) =>
        Probe(built.Program) with { Network = request.Network, Notes = built.Notes };
}
