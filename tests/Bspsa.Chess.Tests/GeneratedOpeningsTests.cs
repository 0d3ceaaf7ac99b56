using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Tests;

public class GeneratedOpeningsTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Openings_are_varied_level_and_repeatable(bool chess960)
    {
        var openings = new GeneratedOpenings(chess960);
        var games = Enumerable.Range(0, 2000).Select(number => new Game(openings.Pick(1, number), chess960)).ToList();

        Assert.InRange(games.DistinctBy(game => game.CurrentFen).Count(), 1950, 2000);
        Assert.All(games, game =>
        {
            var position = game.Positions().Last();
            Assert.Equal((8, Ending.None, 0), (game.OpeningPlies, game.Ending, Tactics.Balance(position)));
            Assert.False(Tactics.WinsMaterial(in position));
        });
        Assert.Equal(openings.Pick(1, 5), new GeneratedOpenings(chess960).Pick(1, 5));
        Assert.NotEqual(openings.Pick(1, 5), openings.Pick(2, 5));
    }

    [Theory]
    [InlineData(false, "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR", "g2g3 d7d6 e2e3 e7e6 d2d4 g8f6 f1e2 b7b6")]
    [InlineData(true, "rqnbbnkr/pppppppp/8/8/8/8/PPPPPPPP/RBBKRNQN", "e2e4 d7d6 d2d4 f8e6 c1e3 c7c6 c2c3 g7g6")]
    public void What_stored_tunes_depend_on_does_not_change(bool chess960, string board, string moves)
    {
        var opening = new GeneratedOpenings(chess960).Pick(seed: 1, number: 0);

        Assert.Equal((board, moves), (opening.Fen.Split(' ')[0], string.Join(' ', opening.Moves)));
    }

    [Theory]
    [InlineData("e2e4 e7e5 g1f3 a7a6", true, false)]
    [InlineData("e2e4 e7e5 g1f3 b8c6", false, false)]
    [InlineData("f2f3 e7e5 g2g4", false, true)]
    public void Tactics_see_hanging_pieces_and_mates(string moves, bool winsMaterial, bool mates)
    {
        var position = Games.Of(Fen.Standard, moves).Positions().Last();

        Assert.Equal((winsMaterial, mates), (Tactics.WinsMaterial(in position), Tactics.MatesInOne(in position)));
    }

    [Fact]
    public void There_are_960_lawful_starts()
    {
        var starts = Enumerable.Range(0, Chess960Start.Count).Select(n => Chess960Start.Of(n, n)).ToList();

        Assert.Equal(Fen.Standard, Fen.Write(starts[518], chess960: false));
        Assert.Distinct(starts.Select(start => Fen.Write(start, chess960: true)));
        Assert.All(starts, start =>
        {
            Assert.Equal(1, (start[Color.White, Piece.Bishop] & Bitboard.DarkSquares).SquareCount());
            Assert.Contains(" KQkq ", Fen.Write(start, chess960: false));
        });
    }
}
