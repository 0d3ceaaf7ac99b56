using System.Text;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Tests;

/// <summary>Each parser is fed seeded mutations of good text, and must give a usable value or its own error.</summary>
public class FuzzTests
{
    private const string Alphabet = "pnbrqkPNBRQKacdefghAH0123456789/ wxO-=+#.,;*$%\"\\[]{}()\n\r\t\0é\uFEFF\uD83D";
    private const string Busy = "r3k2r/1P1pqpb1/bn2pnp1/2pPN3/1p2P3/2N2Q1p/P1PBBPPP/R3K2R w KQkq c6 0 1";

    [Fact]
    public void Positions() => Fuzz([Busy, "1r2k1r1/8/8/8/8/8/8/RK5R b AHbg - hmvc 3; id \"a;b\";"], 100_000, text =>
    {
        if (!Fen.TryParse(text, out var position, out _))
        {
            return false;
        }

        // Whatever is accepted must be safe to play on, and lead only to positions that are accepted too.
        foreach (var move in position.Legal())
        {
            var next = position.After(move);
            Assert.True(Fen.Parse(Fen.Write(next, chess960: true)).Repeats(next));
        }

        return true;
    });

    [Fact]
    public void Moves()
    {
        var position = Fen.Parse(Busy);
        var legal = position.Legal();
        bool IsListed(Move move) => legal.Contains(move) ? true : throw new InvalidOperationException($"{move}");

        Fuzz(["bxa8=Q+", "O-O-O", "Ne5xd7", "dxc6e.p.", "a4"], 50_000, text =>
            SanMove.TryParse(text, out var san) && san.TryResolve(in position, out var move) && IsListed(move));
        Fuzz(["b7a8q", "e1g1", "d5c6"], 50_000, text =>
            UciMove.TryParse(Encoding.UTF8.GetBytes(text), out var uci)
            && uci.TryResolve(in position, chess960: false, out var move) && IsListed(move));
    }

    [Theory]
    [InlineData("mixed.epd")]
    [InlineData("annotated.pgn")]
    public void Books(string name) => Fuzz([File.ReadAllText(Path.Combine("Data", name))], 4000, text =>
    {
        try
        {
            var book = OpeningBook.Read(new StringReader(text));
            Assert.All(Enumerable.Range(0, book.Count), index =>
                Assert.Equal(Ending.None, new Game(book.At(index), book.IsChess960).Ending));
            return book.SkippedCount == 0;
        }
        catch (BookException refusal)
        {
            Assert.True(refusal.Line > 0);
            return false;
        }
    });

    [Fact]
    public void Sample_engine_commands() => Fuzz(
        [$"setoption name Centre value 12\nposition fen {Busy} moves e1g1 e8g8\ngo nodes 50 wtime 900 winc 9"],
        500,
        text =>
        {
            var output = new StringWriter();
            Assert.Equal(0, SampleEngine.SampleEngine.Run(new StringReader(text + "\nisready"), output));
            Assert.Contains("readyok", output.ToString());
            return !output.ToString().Contains("info string");
        });

    private static void Fuzz(string[] samples, int runs, Func<string, bool> accepts)
    {
        var accepted = 0;
        for (var run = 0; run < runs; run++)
        {
            var text = Mutate(samples[run % samples.Length], new Mixer(seed: 0, run));
            if (Record.Exception(() => accepted += accepts(text) ? 1 : 0) is { } crash)
            {
                Assert.Fail($"{text}\n{crash}");
            }
        }

        // Mutations that all pass, or all fail, would exercise little.
        Assert.InRange(accepted, runs / 200, runs * 9 / 10);
    }

    private static string Mutate(string text, Mixer random)
    {
        for (var edits = 1 + random.Next(4); edits > 0 && text.Length > 0; edits--)
        {
            var at = random.Next(text.Length);
            var letter = Alphabet[random.Next(Alphabet.Length)];
            text = random.Next(8) switch
            {
                0 => text[..at],
                1 => text[..at] + text[random.Next(text.Length)..],
                2 => text.Remove(at, 1),
                3 or 4 => text[..at] + letter + text[at..],
                _ => text[..at] + letter + text[(at + 1)..],
            };
        }

        return text;
    }
}
