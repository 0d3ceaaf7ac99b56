using System.Text;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Tests;

public class NotationTests
{
    private const string Queens = "1k6/4P3/8/2pP4/4Q2Q/8/1P6/R1B1K2Q w Q c6 0 1";

    [Theory]
    [InlineData("4k3/8/8/8/8/8/8/RR2K1RR w KQ -", "4k3/8/8/8/8/8/8/RR2K1RR w HA - 0 1")]
    [InlineData("4k3/8/8/8/8/8/8/RR2K1RR w BK - 3", "4k3/8/8/8/8/8/8/RR2K1RR w HB - 3 1")]
    [InlineData("4k3/8/8/8/3Pp3/8/8/4K3 B - D3 0 0", "4k3/8/8/8/3Pp3/8/8/4K3 b - d3 0 1")]
    [InlineData("4k3/8/8/8/3P4/8/8/4K3 b - d3 0 9", "4k3/8/8/8/3P4/8/8/4K3 b - - 0 9")]
    [InlineData("4k3/8/8/8/3P4/8/8/4K3 b - - c0 \"a; hmvc 7\"; fmvn 9;", "4k3/8/8/8/3P4/8/8/4K3 b - - 0 9")]
    [InlineData("4k3/8/8/8/3P4/8/8/4K3 b - -;35", "4k3/8/8/8/3P4/8/8/4K3 b - - 0 1")]
    public void A_FEN_is_normalised(string text, string shredder) =>
        Assert.Equal(shredder, Fen.Write(Fen.Parse(text), chess960: true));

    [Theory]
    [InlineData("4k3/8/8/8/8/8/4K3 w - -", "8 ranks")]
    [InlineData("4k4/7/8/8/8/8/8/4K3 w - -", "8 ranks")]
    [InlineData("4k3//8/8/8/8/8/8/4K3 w - -", "8 ranks")]
    [InlineData("4k3/8/8/8/8/8/8/4K3[] w - -", "8 ranks")]
    [InlineData("4k3/8/8/8/8/8/8/4K3 x - -", "side to move")]
    [InlineData("8/8/8/8/8/8/8/4K3 w - -", "one king")]
    [InlineData("4k3/8/8/8/8/NNNNNNNN/NNNNNNNN/4K3 w - -", "16 pieces")]
    [InlineData("4k3/8/8/8/8/P7/PPPPPPPP/4K3 w - -", "8 pawns")]
    [InlineData("P3k3/8/8/8/8/8/8/4K3 w - -", "last rank")]
    [InlineData("R3k3/8/8/8/8/8/8/4K3 w - -", "not to move is in check")]
    [InlineData("R3k2R/8/8/8/8/8/4R3/4K3 b - -", "more than two")]
    [InlineData("4k3/8/8/8/8/8/8/4K3 w", "missing")]
    [InlineData("4k3/8/8/8/8/8/8/4K3 w X -", "KQkq")]
    [InlineData("4k3/8/8/8/8/8/8/R3K3 w K -", "no king and rook")]
    [InlineData("4k3/8/8/8/8/8/8/RR2K3 w AB -", "one wing")]
    [InlineData("4k3/8/8/8/8/8/8/4K3 w - 0 1", "en passant field")]
    [InlineData("4k3/8/8/8/8/8/8/4K3 w - e6", "no pawn")]
    [InlineData("4k3/8/8/8/8/8/8/4K3 w - - -1 1", "counter")]
    [InlineData("4k3/8/8/8/8/8/8/4K3 w - - 0 99999999999", "counter")]
    [InlineData("4k3/8/8/8/8/8/8/4K3 w - - hmvc x;", "counter")]
    [InlineData(Fen.Standard + " moves e2e4", "use PGN")]
    public void A_bad_FEN_names_its_fault(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => Fen.Parse(text)).Message);

    [Theory]
    [InlineData("Qh4h2+", null, "Q4h2+")]
    [InlineData("Qeg4", null, "Qeg4")]
    [InlineData("qh4-g4", null, "Qhg4")]
    [InlineData("dxc6e.p.", null, "dxc6")]
    [InlineData("e8Q", null, "e8=Q+")]
    [InlineData("e7e8n", null, "e8=N")]
    [InlineData("B4", null, "b4")]
    [InlineData("c1f4!?", null, "Bf4+")]
    [InlineData("Qa1b2", "6k1/8/8/8/8/Q7/8/Q1Q1K3 w - -", "Qa1b2")]
    [InlineData("Nd2", "4r1k1/8/8/8/4N3/8/8/1N2K3 w - -", "Nd2")]
    [InlineData("0-0-0", "3k4/8/8/8/8/8/8/R3K3 w Q -", "O-O-O+")]
    [InlineData("e1g1", "6k1/8/8/8/8/8/8/4K2R w K -", "O-O")]
    [InlineData("Ra8", "6k1/8/6K1/8/8/8/8/R7 w - -", "Ra8#")]
    [InlineData("Kh1", "6k1/8/8/8/8/8/8/4K2R w K -", null)]
    [InlineData("Qg4", null, null)]
    [InlineData("c6", null, null)]
    [InlineData("e8", null, null)]
    [InlineData("O-O", null, null)]
    public void SAN_is_read_loosely_and_written_strictly(string text, string? fen, string? written)
    {
        var position = Fen.Parse(fen ?? Queens);

        Assert.True(SanMove.TryParse(text, out var san));
        Assert.Equal(written, san.TryResolve(in position, out var move) ? San(position, move) : null);
    }

    [Theory]
    [InlineData(Variant.Standard)]
    [InlineData(Variant.DoubleChess960)]
    public void Positions_and_moves_survive_a_round_trip(Variant variant)
    {
        foreach (var position in Enumerable.Range(0, 25).SelectMany(seed => Games.Random(variant, seed).Positions()))
        {
            AssertSame(position, Fen.Parse(Fen.Write(position, variant != Variant.Standard)));
            AssertSame(position, new PackedPosition(position).Unpack());
            foreach (var move in position.Legal())
            {
                Assert.True(SanMove.TryParse(San(position, move), out var san));
                Assert.True(san.TryResolve(in position, out var read) && read == move);
            }
        }
    }

    private static void AssertSame(Position expected, Position actual)
    {
        Assert.True(expected.Repeats(actual), Fen.Write(expected, chess960: true));
        Assert.Equal((expected.HalfMoveClock, expected.FullMoveNumber), (actual.HalfMoveClock, actual.FullMoveNumber));
    }

    private static string San(Position position, Move move)
    {
        var text = new StringBuilder();
        SanMove.Append(text, in position, move);
        return text.ToString();
    }
}
