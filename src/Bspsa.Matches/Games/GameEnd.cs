using Bspsa.Chess;
using Bspsa.Chess.Rules;

namespace Bspsa.Matches.Games;

/// <summary>How a game ended. <c>Termination</c> is the value of the PGN tag.</summary>
internal sealed record GameEnd(GameResult Result, string Termination, string Reason, Fault? Fault = null)
{
    public int WhitePoints => Result switch
    {
        GameResult.WhiteWins => 1,
        GameResult.BlackWins => -1,
        _ => 0,
    };

    public static GameResult LossFor(Color color) => color == Color.White ? GameResult.BlackWins : GameResult.WhiteWins;

    public static GameEnd? ByRules(Game game) => game.Ending switch
    {
        Ending.Checkmate => new(LossFor(game.SideToMove), "normal", "checkmate"),
        Ending.Stalemate => new(GameResult.Draw, "normal", "stalemate"),
        Ending.Repetition => new(GameResult.Draw, "normal", "threefold repetition"),
        Ending.FiftyMoves => new(GameResult.Draw, "normal", "fifty-move rule"),
        Ending.InsufficientMaterial => new(GameResult.Draw, "normal", "insufficient material"),
        _ => null,
    };

    public static GameEnd Adjudicated(GameResult result, Color mover) =>
        new(result, "adjudication", result == GameResult.Draw ? "level scores" : $"{mover} resigns");

    public static GameEnd Forfeit(Color loser, Fault fault) => new(
        LossFor(loser),
        fault.Kind switch
        {
            FaultKind.TimeLoss => "time forfeit",
            FaultKind.IllegalMove => "rules infraction",
            _ => "abandoned",
        },
        fault.Summary,
        fault);
}
