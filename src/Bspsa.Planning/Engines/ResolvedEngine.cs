using Bspsa.Builds.Building;
using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>One side's engine, with nothing left to look up.</summary>
internal abstract record ResolvedEngine
{
    /// <summary>For the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>An engine, and a test's base, each with what it was asked for as.</summary>
internal sealed record ResolvedSides(
    EngineRequest Request, ResolvedEngine Engine, EngineRequest? BaseRequest, ResolvedEngine? Base)
{
    /// <summary>Null unless the engine is to be built.</summary>
    public SourceSpec? Source => (Engine as ResolvedSource)?.Source;
}

/// <summary>A program that needs no build.</summary>
internal sealed record ResolvedProgram(ProgramSpec Program) : ResolvedEngine;

/// <summary>A commit whose files and network are in the cache, and which only remains to be built.</summary>
internal sealed record ResolvedSource(SourceSpec Source, bool IsBase) : ResolvedEngine
{
    /// <summary>What its bench is to count. Null if the recipe has the count already, or does without.</summary>
    public BenchRequest? Bench { get; init; }

    /// <summary>Why submodules, or files in Git LFS, were left out.</summary>
    public IReadOnlyList<string> Omissions { get; init; } = [];

    public IReadOnlyList<LfsPointer> Pointers { get; init; } = [];

    private Side Side => new(Source.Recipe.Label, IsBase);

    public ResolvedSource WithCompiler(string family) =>
        this with { Source = new SourceSpec(Source) { Recipe = new RecipeSpec(Source.Recipe) { Compiler = family } } };

    public ResolvedProgram Build(EngineBuilder builder)
    {
        var program = Compile(builder);
        if (Pointers.FirstOrDefault(pointer => pointer.IsIn(program.Path)) is { } builtIn)
        {
            throw new InputException(
                $"{builtIn.Path} is only a Git LFS pointer in {Side}, and its text was built into the engine. Give the "
                + $"real file with {Side.Flag("network")} FILE, which the build gets as EVALFILE");
        }

        List<string> notes = [.. Notes, .. Omissions.Select(omission => $"in {Side}, {omission}")];
        var count = Source.Recipe.Bench;
        if (Bench is not null)
        {
            count = builder.CountBench(Source.Recipe, IsBase, program);
            RequirePromise(Bench, count);
            if (count == 0)
            {
                notes.Add($"{Side} has no bench, so machines' builds are compared only by a short search");
            }
        }

        var source = new SourceSpec(Source) { Recipe = new RecipeSpec(Source.Recipe) { Bench = count } };
        return new ResolvedProgram(new ProgramSpec(program) { Source = source }) { Notes = notes };
    }

    private ProgramSpec Compile(EngineBuilder builder)
    {
        try
        {
            return builder.Build(Source.Recipe, IsBase);
        }
        catch (InputException failure) when (Omissions is not [])
        {
            var guesses = Omissions.Select(omission => $"It may be because {omission}.");
            throw new InputException(string.Join('\n', [failure.Message, .. guesses]));
        }
    }

    private void RequirePromise(BenchRequest promise, long count)
    {
        if (promise.Count is null || promise.Count == count)
        {
            return;
        }

        var counted = count == 0 ? "gives no node count" : $"counts {count} nodes";
        var flag = Side.Flag("bench");
        throw new InputException(
            $"the bench of {Side} {counted}, and {promise.Where} says {promise.Count}. Correct that, or check the "
            + $"network; {flag} N or {flag} off overrides the message");
    }
}
