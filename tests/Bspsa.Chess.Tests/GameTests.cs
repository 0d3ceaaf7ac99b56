using System.Text;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Tests;

public class GameTests
{
    private const string Rooks = "r3k2r/1P6/8/8/8/8/8/R3K2R w KQkq - 0 1";
    private const string Shuffle = "g1f3 g8f6 f3g1 f6g8";
    private const string KingWalk = "e8d8 e1d1 d8e8 d1e1";

    [Theory]
    [InlineData("fool's mate", Fen.Standard, "f2f3 e7e5 g2g4 d8h4", "Checkmate")]
    [InlineData("stalemate", "7k/8/5K2/6Q1/8/8/8/8 w - - 0 1", "g5g6", "Stalemate")]
    [InlineData("twice is not enough", Fen.Standard, Shuffle, "None")]
    [InlineData("threefold", Fen.Standard, $"{Shuffle} {Shuffle}", "Repetition")]
    [InlineData("lost castling differs", "r3k3/8/8/8/8/8/8/4K3 b q - 0 1", $"{KingWalk} {KingWalk}", "None")]
    [InlineData("legal en passant differs", "4k3/8/8/8/4p3/8/3P4/4K3 w - -", $"d2d4 {KingWalk} {KingWalk}", "None")]
    [InlineData("pinned en passant does not", "4k3/8/8/8/4p3/8/3PR3/4K3 w - -", $"d2d4 {KingWalk} {KingWalk}",
        "Repetition")]
    [InlineData("ply 99", "7k/8/6K1/8/8/8/8/R7 w - - 98 80", "a1a2", "None")]
    [InlineData("ply 100", "7k/8/6K1/8/8/8/8/R7 w - - 99 80", "a1a2", "FiftyMoves")]
    [InlineData("mate on ply 100", "7k/8/6K1/8/8/8/8/R7 w - - 99 80", "a1a8", "Checkmate")]
    [InlineData("a pawn resets the clock", "7k/8/6K1/8/8/8/P7/8 w - - 99 80", "a2a3", "None")]
    [InlineData("bare kings", "7k/8/8/8/8/8/r7/K7 w - -", "a1a2", "InsufficientMaterial")]
    [InlineData("one knight", "7k/8/8/8/8/8/8/KN6 w - -", "", "InsufficientMaterial")]
    [InlineData("bishops on one colour", "6bk/8/8/8/8/8/8/KB6 w - -", "", "InsufficientMaterial")]
    [InlineData("bishops on both colours", "5b1k/8/8/8/8/8/8/KB6 w - -", "", "None")]
    [InlineData("two knights", "7k/8/8/8/8/8/8/KNN5 w - -", "", "None")]
    [InlineData("knight against bishop", "6bk/8/8/8/8/8/8/KN6 w - -", "", "None")]
    public void The_rules_end_a_game(string name, string fen, string moves, string ending) =>
        Assert.Equal((name, ending), (name, Games.Of(fen, moves).Ending.ToString()));

    [Theory]
    [InlineData("e1g1", false, "e1g1")]
    [InlineData("e1h1", false, "e1g1")]
    [InlineData("e1a1", false, "e1c1")]
    [InlineData("e1h1", true, "e1h1")]
    [InlineData("b7a8Q", false, "b7a8q")]
    [InlineData("b7b8n", false, "b7b8n")]
    public void A_move_is_written_back_as_engines_expect(string played, bool chess960, string written)
    {
        var game = Games.Of(Rooks, chess960: chess960);

        Assert.True(game.TryPlay(played));
        Assert.Equal(written, game.Uci(game.Moves[0]));
    }

    [Theory]
    [InlineData("")]
    [InlineData("0000")]
    [InlineData("(none)")]
    [InlineData("a1a1")]
    [InlineData("a1b2")]
    [InlineData("a8a7")]
    [InlineData("a1a9")]
    [InlineData("a1a2q")]
    [InlineData("a1a2 ")]
    [InlineData("a1aé")]
    [InlineData("b7b8")]
    [InlineData("b7b8k")]
    [InlineData("b7b8p")]
    [InlineData("b7b8qq")]
    [InlineData("e1g1", true)]
    public void A_bad_move_is_refused_and_changes_nothing(string move, bool chess960 = false)
    {
        var game = Games.Of(Rooks, chess960: chess960);

        Assert.False(game.TryPlay(move));
        Assert.Equal((game.StartFen, 0), (game.CurrentFen, game.Moves.Count));
    }

    [Fact]
    public void A_game_follows_its_opening()
    {
        var game = Games.Of(Fen.Standard, "e2e4 g8f6", chess960: true);
        game.TryPlay("g1f3");

        Assert.Equal((2, 3), (game.OpeningPlies, game.Moves.Count));
        Assert.Equal((Color.Black, 2, 2), (game.SideToMove, game.FullMoveNumber, game.HalfMoveClock));
        Assert.Equal("rnbqkb1r/pppppppp/5n2/8/4P3/5N2/PPPP1PPP/RNBQKB1R b HAha - 2 2", game.CurrentFen);
    }

    [Theory]
    [InlineData("nonsense", "", "8 ranks")]
    [InlineData(Fen.Standard, "e2e4 e2e4", "'e2e4' is not legal")]
    [InlineData("4k3/8/8/8/8/8/8/1R2K3 w Q - 0 1", "", "need Chess960")]
    public void A_bad_opening_is_refused_with_the_reason(string fen, string moves, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => Games.Of(fen, moves)).Message);

    [Fact]
    public void Playing_allocates_nothing()
    {
        var model = Games.Random(Variant.Standard, seed: 1);
        var moves = model.Moves.Select(move => Encoding.ASCII.GetBytes(model.Uci(move))).ToArray();
        var game = Games.Of(Fen.Standard);
        var text = new byte[UciMove.MaxLength];
        var ending = Ending.None;

        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var move in moves)
        {
            game.TryPlay(move);
            game.WriteUci(game.Moves[^1], text);
            ending = game.Ending;
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal((model.CurrentFen, model.Ending), (game.CurrentFen, ending));
    }
}
