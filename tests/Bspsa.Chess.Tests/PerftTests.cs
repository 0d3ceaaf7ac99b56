using System.Globalization;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Tests;

public class PerftTests
{
    private static readonly (string Fen, int Depth, long Nodes)[] Known =
    [
        (Fen.Standard, 5, 4_865_609),
        ("r3k2r/p1ppqpb1/bn2pnp1/3PN3/1p2P3/2N2Q1p/PPPBBPPP/R3K2R w KQkq - 0 1", 4, 4_085_603),
        ("8/2p5/3p4/KP5r/1R3p1k/8/4P1P1/8 w - - 0 1", 6, 11_030_083),
        ("r3k2r/Pppp1ppp/1b3nbN/nP6/BBP1P3/q4N2/Pp1P2PP/R2Q1RK1 w kq - 0 1", 4, 422_333),
        ("rnbq1k1r/pp1Pbppp/2p5/8/2B5/8/PPP1NnPP/RNBQK2R w KQ - 1 8", 4, 2_103_487),
        ("bqnb1rkr/pp3ppp/3ppn2/2p5/5P2/P2P4/NPP1P1PP/BQ1BNRKR w HFhf - 2 9", 4, 326_672),
    ];

    private static readonly string[] AwkwardChess960 =
    [
        "4k3/8/8/8/8/8/8/qRK5 w B - 0 1",
        "4k3/8/8/8/8/8/8/rR2K3 w B - 0 1",
        "1r3kr1/8/8/8/8/8/8/1R3KR1 w GBgb - 0 1",
        "rk5r/8/8/8/8/8/8/R5KR b HAha - 0 1",
        "2rkr3/8/8/8/8/8/8/RR2K1RR w GBec - 0 1",
        "8/8/8/2k5/3Pp3/8/8/4K3 b - d3 0 1",
    ];

    [Fact]
    public void Counts_match_the_published_ones() =>
        Assert.All(Known, known => Assert.Equal(known.Nodes, Perft(Fen.Parse(known.Fen), known.Depth)));

    [Theory]
    [InlineData(Variant.Standard)]
    [InlineData(Variant.Chess960)]
    [InlineData(Variant.DoubleChess960)]
    public async Task Counts_match_Stockfish(Variant variant)
    {
        var chess960 = variant != Variant.Standard;
        var games = Enumerable.Range(0, 30).Select(seed => Games.Random(variant, seed)).ToList();
        Assert.Contains(games, game => game.Moves.Any(move => move.IsCastling));
        var positions = games
            .SelectMany(game => game.Positions().Where((position, ply) => ply % 20 == 0 || position.EnPassant >= 0))
            .ToList();
        if (chess960)
        {
            positions.AddRange(AwkwardChess960.Select(Fen.Parse));
        }

        var script = positions.Select(position => $"position fen {Fen.Write(position, chess960)}\ngo perft 3\n");

        var (output, _) = await Oracle.Run("stockfish", "",
            $"setoption name UCI_Chess960 value {(chess960 ? "true" : "false")}\n{string.Concat(script)}quit\n");

        var counts = output.Split('\n').Where(line => line.StartsWith("Nodes searched", StringComparison.Ordinal))
            .Select(line => long.Parse(line.Split(':')[1], CultureInfo.InvariantCulture));
        Assert.Equal(counts, positions.Select(position => Perft(position, 3)));
    }

    private static long Perft(in Position position, int depth)
    {
        var moves = new LegalMoves(in position).List(stackalloc Move[LegalMoves.Capacity]);
        if (depth == 1)
        {
            return moves.Length;
        }

        long nodes = 0;
        foreach (var move in moves)
        {
            nodes += Perft(position.After(move), depth - 1);
        }

        return nodes;
    }
}
