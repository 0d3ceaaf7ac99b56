using System.Text;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Tests;

public enum Variant
{
    Standard,
    Chess960,
    DoubleChess960,
}

/// <summary>Games for tests: scripted ones, and seeded random ones.</summary>
internal static class Games
{
    public static Game Of(string fen, string moves = "", bool chess960 = false) =>
        new(new Opening(fen, moves.Split(' ', StringSplitOptions.RemoveEmptyEntries)), chess960);

    public static bool TryPlay(this Game game, string uci) => game.TryPlay(Encoding.UTF8.GetBytes(uci));

    public static string Uci(this Game game, Move move)
    {
        var text = new byte[UciMove.MaxLength];
        return Encoding.ASCII.GetString(text, 0, game.WriteUci(move, text));
    }

    public static Move[] Legal(this Position position) =>
        new LegalMoves(in position).List(new Move[LegalMoves.Capacity]).ToArray();

    public static IEnumerable<Position> Positions(this Game game)
    {
        var position = game.Start;
        yield return position;
        foreach (var move in game.Moves)
        {
            position.Play(move);
            yield return position;
        }
    }

    /// <summary>Plays at random, but holds kings and rooks back and likes castling and en passant.</summary>
    public static Game Random(Variant variant, int seed, int maxPlies = 300)
    {
        var random = new Mixer((ulong)variant, seed);
        var white = random.Next(Chess960Start.Count);
        var position = variant switch
        {
            Variant.Standard => Fen.Parse(Fen.Standard),
            Variant.Chess960 => Chess960Start.Of(white, white),
            _ => Chess960Start.Of(white, random.Next(Chess960Start.Count)),
        };
        var chess960 = variant != Variant.Standard;
        var game = Of(Fen.Write(position, chess960), chess960: chess960);
        while (game.Ending == Ending.None && game.Moves.Count < maxPlies)
        {
            var legal = position.Legal();
            var rare = Array.FindAll(legal, move => move.IsCastling || move.To == position.EnPassant);
            var others = Array.FindAll(legal, move => position.PieceAt(move.From) is not (Piece.King or Piece.Rook));
            var choices = rare.Length > 0 && random.Next(3) == 0 ? rare
                : others.Length > 0 && game.Moves.Count < 50 ? others
                : legal;
            var chosen = choices[random.Next(choices.Length)];
            Assert.True(game.TryPlay(game.Uci(chosen)));
            position.Play(chosen);
        }

        return game;
    }
}
