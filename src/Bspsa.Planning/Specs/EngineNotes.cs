using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>Tries whether the engines heed their limit and their network, which they ignore in silence.</summary>
internal static class EngineNotes
{
    /// <exception cref="Core.InputException">Their games would not end, or could not tell them apart.</exception>
    public static List<string> Find(Changes changes, Lineup players, GameSpec games, CancellationToken cancellation)
    {
        var rules = games.ToRules(NewSpec.TimeoutOf(changes), pgnEvent: null);
        var options = SideOptions.Of(games);
        Contender SideOf(ProbedEngine engine, Dictionary<string, string> own) =>
            new Contender(engine.Program, engine.Declaration, rules).With(own);

        var plus = SideOf(players.Engine!, options.Plus);
        var called = players.Base is null ? "the engine" : "the new engine";
        List<string> notes = changes.SkipsCheck == true ? [] : LimitCheck.Run(plus, called, cancellation);
        notes.AddRange(NetworkCheck.Doubt(plus, called, players.Engine!.Network?.Text, cancellation));
        if (players.Base is not { } other)
        {
            return notes;
        }

        var minus = SideOf(other, options.Minus);
        notes.AddRange(LimitCheck.Run(minus, "the base", cancellation));
        notes.AddRange(NetworkCheck.Doubt(minus, "the base", other.Network?.Text, cancellation));
        NetworkCheck.RequireDifference(plus, minus, cancellation);
        var areAlike = plus.Program.Digest == minus.Program.Digest
            && games.PlusOptions.Equals(games.MinusOptions)
            && games.BaseClock is null;
        if (areAlike)
        {
            notes.Add("the two sides are the same engine with the same settings");
        }

        return notes;
    }
}
