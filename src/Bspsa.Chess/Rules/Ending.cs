namespace Bspsa.Chess.Rules;

/// <summary>How the rules end a game, if they do.</summary>
internal enum Ending
{
    None,
    Checkmate,
    Stalemate,
    Repetition,
    FiftyMoves,
    InsufficientMaterial,
}
