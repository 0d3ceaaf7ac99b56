using Bspsa.Core;
using Bspsa.Matches.Games;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Proving;

/// <summary>Where to get the engine that a tune played, and the rules that it played under.</summary>
internal sealed record TunedEngine(EngineRequest Engine, GameRules Rules)
{
    /// <summary>How the tune built it, if the store says so.</summary>
    public RecipeSpec? Recipe { get; private init; }

    public static TunedEngine OfStored(TuneSpec spec, ProofRequest request)
    {
        var program = spec.Program;
        if (request.Engine is null && program.Source is null && !File.Exists(program.MainFile))
        {
            throw new InputException($"the tuned engine {program.MainFile} is gone; give its path with --engine");
        }

        EngineRequest engine = request.Engine is { } path
            ? new BinaryRequest(path) { Arguments = program.Arguments }
            : new StoredEngineRequest(program);
        return new TunedEngine(engine, spec.Games.ToRules(spec.Timeout, pgnEvent: null))
        {
            Recipe = program.Source?.Recipe,
        };
    }

    /// <summary>A coordinator tells only the commit and its count, so the request must say the rest.</summary>
    public static TunedEngine OfRemote(string tune, string? commit, long? bench, Given folder, ProofRequest request)
    {
        var rules = new GameSpec().ToRules(GameRules.DefaultTimeout, pgnEvent: null);
        if (request.Engine is { } path)
        {
            return new TunedEngine(new BinaryRequest(path), rules);
        }

        if (commit is null)
        {
            throw new InputException($"'{tune}' is on a coordinator; give the engine that it tuned with --engine");
        }

        var source = new SourceRequest(
            folder with { Text = SourceRequest.Location(folder) },
            new Given(commit, "the tune's commit", ""),
            request.Build,
            new BenchRequest(bench, IsOff: bench is null, Where: "the tune"));
        return new TunedEngine(source with { Network = request.Network }, rules);
    }
}
