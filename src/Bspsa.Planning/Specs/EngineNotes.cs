using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>Tries whether the engines heed their limit and their network, which they ignore in silence.</summary>
internal static class EngineNotes
{
    /// <exception cref="Core.InputException">Their games would not end, or could not tell them apart.</exception>
    public static List<string> Find(Request request, Lineup players, GameSpec games, CancellationToken cancellation)
    {
        var changes = request.Changes;
        var rules = games.ToRules(NewSpec.TimeoutOf(changes), pgnEvent: null);
        var options = SideOptions.Of(games);
        Contender SideOf(ProbedEngine engine, Dictionary<string, string> own) =>
            new Contender(engine.Program, engine.Declaration, rules).With(own);

        var plus = SideOf(players.Engine!, options.Plus);
        var called = players.Base is null ? "the engine" : "the new engine";
        List<string> notes = changes.SkipsCheck == true ? [] : LimitCheck.Run(plus, called, cancellation);
        var isChecked = request is TuneRequest or CheckRequest or CalibrationRequest && changes.SkipsCheck != true;
        notes.AddRange(isChecked ? OfScores(plus, cancellation) : []);
        notes.AddRange(NetworkCheck.Doubt(plus, called, players.Engine!.Network?.Text, cancellation));
        if (players.Base is not { } other)
        {
            return notes;
        }

        var minus = SideOf(other, options.Minus);
        notes.AddRange(LimitCheck.Run(minus, "the base", cancellation));
        notes.AddRange(NetworkCheck.Doubt(minus, "the base", other.Network?.Text, cancellation));
        NetworkCheck.RequireDifference(plus, minus, cancellation);
        return notes;
    }

    private static string[] OfScores(Contender one, CancellationToken cancellation) =>
        ScoreProbe.IsFromWhitesSide(one.Program.ToLaunch(), one.Rules, cancellation)
            ? ["the engine gives its scores from White's side, and not from its own, so it never resigns"]
            : [];
}
