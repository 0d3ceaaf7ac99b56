using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;

namespace Bspsa.Chess.Tests;

public class OpeningBookTests
{
    private const string Board = "4k3/8/8/8/8/8/4P3/4K2R";
    private const string Epd = Board + " w K - 3 9";
    private const string Pgn = "1. e4 e5 2. Nf3 *";

    [Fact]
    public void Mixed_EPD_gives_three_openings()
    {
        var book = ReadData("mixed.epd");

        Assert.Equal((3, 0, false), (book.Count, book.SkippedCount, book.IsChess960));
        Assert.EndsWith(" w KQkq - 4 4", book.At(2).Fen);
    }

    [Fact]
    public void Annotated_PGN_gives_two_openings()
    {
        var book = ReadData("annotated.pgn");

        Assert.Equal((2, 0, false), (book.Count, book.SkippedCount, book.IsChess960));
        Assert.Equal($"{Fen.Standard} moves e2e4 e7e5 g1f3 b8c6 f1c4 f8c5 e1h1", book.At(0).ToString());
        Assert.Equal("4k3/P7/8/8/8/8/7r/4K3 w - - 0 40 moves a7a8q e8e7", book.At(1).ToString());
    }

    [Theory]
    [InlineData(Epd, $"\uFEFF{Epd}\r\n\u001A")]
    [InlineData(Epd, $"My book, 2024/25\r\r# note\r// note\r; {Epd}\r;;;\r  {Epd}  \r")]
    [InlineData(Epd, $"{Board}\tW\u00A0K  -\t3 9\t")]
    [InlineData(Epd, $"fen;score\n\"{Epd}\";12\n\"\";\"\"")]
    [InlineData(Epd, $"{Board};w;K;-;3;9")]
    [InlineData(Epd, $"{Board} w H - bm e4; HMVC 3; fmvn 9; c0 \"moves\";")]
    [InlineData(Epd, $"[fen \"{Epd}\"]")]
    [InlineData(Pgn, "1. My openings\n\n[Event \"a \"b\" c\"]\r\n[Site \"C:\\\"]\r\n\r\n1.e4 e5 2.Nf3 1/2-1/2")]
    [InlineData(Pgn, "% note\n[Event \"?\"] [Round \"1\"] 1. e4 {a\n[%clk 0:01] ( ;\n} 1... e5 ; 2. d4\n2. Nf3 1-0")]
    [InlineData(Pgn, "{intro} 1. e4!? $1 (1. d4 {)} (1. c4) *) 1. ... e5$2 +/- 2.Nf3 ±")]
    [InlineData(Pgn, "e2e4 E5 ng1-f3")]
    public void An_untidy_book_reads_as_the_clean_one(string clean, string untidy)
    {
        var expected = Read(clean);
        var book = Read(untidy);

        Assert.Empty(book.Skipped);
        Assert.Equal((1, expected.At(0), expected.Fingerprint), (book.Count, book.At(0), book.Fingerprint));
    }

    [Theory]
    [InlineData("1. e4 e5\n1. d4\n1. c4 c5", "2 1 2")]
    [InlineData("1. e4 * 1. d4 d5 0-1", "1 2")]
    [InlineData($"[FEN \"{Epd}\"]\n[FEN \"{Epd}\"]\n9. e4\n[Event \"?\"]\n*", "0 1 0")]
    public void Games_are_told_apart_without_results_or_tags(string text, string plies)
    {
        var book = Read(text);

        Assert.Equal(plies, string.Join(' ', Enumerable.Range(0, book.Count).Select(i => book.At(i).Moves.Count)));
    }

    [Theory]
    [InlineData($"4k3/8/8/8/8/8/4K3 w - -\n{Epd}", 1, "8 ranks")]
    [InlineData($"{Epd}\r\n\r\nstray words", 3, "8 ranks")]
    [InlineData($"Title\nstray words\n{Epd}", 2, "neither")]
    [InlineData($"{Epd}\nR6k/8/6K1/8/8/8/8/8 b - -", 2, "checkmate")]
    [InlineData($"{Epd}\n{Board} w - - 100 90", 2, "fifty")]
    [InlineData($"1. f3 e5 2. g4 Qh4# 0-1\n{Pgn}", 1, "checkmate")]
    [InlineData($"1. Nf3 Nf6 Ng1 Ng8 Nf3 Nf6 Ng1 Ng8 *\n{Pgn}", 1, "repetition")]
    [InlineData($"1. e4 e5\n2. Ke3 Nc6 *\n{Pgn}", 2, "'Ke3' is illegal")]
    [InlineData($"1. e4 -- 2. d4 *\n{Pgn}", 1, "'--' is not a move")]
    [InlineData($"1. e4 ) e5 *\n{Pgn}", 1, "closes nothing")]
    [InlineData($"1. e4 (1. d4 *\n[Event \"?\"]\n{Pgn}", 1, "variation")]
    [InlineData($"1. e4 {{open *\n[Event \"?\"]\n{Pgn}", 1, "comment")]
    [InlineData($"[FEN \"8/8 w\"]\n1. e4 *\n{Pgn}", 1, "FEN tag")]
    [InlineData($"[Variant \"Atomic\"]\n1. e4 *\n{Pgn}", 1, "Atomic")]
    [InlineData($"{Pgn}\n[Event \"cut short\"]", 2, "no position")]
    public void A_bad_opening_is_skipped_with_its_line(string text, int line, string reason)
    {
        var book = Read(text);

        Assert.Equal((1, 1, line), (book.Count, book.SkippedCount, book.Skipped[0].Line));
        Assert.Contains(reason, book.Skipped[0].Reason);
    }

    [Fact]
    public void All_skips_are_counted_but_few_are_kept()
    {
        var book = Read(Epd + string.Concat(Enumerable.Repeat("\nbad", 500)));

        Assert.Equal((500, 10), (book.SkippedCount, book.Skipped.Count));
    }

    [Theory]
    [InlineData($"{Board} w H -", false)]
    [InlineData($"{Epd}\n4k3/8/8/8/8/8/8/5K1R w K -", true)]
    [InlineData($"[Variant \"Standard\"]\n{Pgn}", false)]
    [InlineData($"[Variant \"Fischer Random\"]\n{Pgn}", true)]
    public void Chess960_is_recognised_by_content(string text, bool isChess960) =>
        Assert.Equal(isChess960, Read(text).IsChess960);

    [Fact]
    public void The_fingerprint_changes_with_the_openings()
    {
        string[] books =
        [
            Epd, $"{Epd}\n{Epd}", $"{Board} b K - 3 9", $"{Board} w - - 3 9", $"{Board} w K - 4 9",
            $"{Epd}\n{Fen.Standard}", $"{Fen.Standard}\n{Epd}", Pgn, "1. e4 e5 *", $"[Variant \"Chess960\"]\n{Pgn}",
        ];

        Assert.Distinct(books.Select(text => Read(text).Fingerprint));
    }

    [Fact]
    public void What_stored_tunes_depend_on_does_not_change()
    {
        Assert.Equal(7461121649101953048UL, ReadData("annotated.pgn").Fingerprint);
        Assert.Equal(472311, Permutation.Index(seed: 1, number: 2, count: 2_500_000));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(64)]
    [InlineData(70_000)]
    public void Each_opening_comes_once_before_any_repeats(int count)
    {
        var fens = Enumerable.Range(1, count).Select(number => $"{Board} w K - 0 {number}").ToList();
        var book = Read(string.Join("\r\n", fens));
        List<string> Pass(ulong seed, long pass) =>
            [.. Enumerable.Range(0, count).Select(number => book.Pick(seed, (pass * count) + number).Fen)];

        List<string>[] passes = [Pass(seed: 1, pass: 0), Pass(seed: 1, pass: 1L << 40), Pass(seed: 2, pass: 0)];

        Assert.All(passes, pass => Assert.True(pass.ToHashSet().SetEquals(fens)));
        Assert.True(count <= 2 || !(passes[0].SequenceEqual(passes[1]) || passes[0].SequenceEqual(passes[2])));
    }

    [Theory]
    [InlineData("", 1, "no openings")]
    [InlineData("# nothing\nR6k/8/6K1/8/8/8/8/8 b - -", 2, "checkmate")]
    [InlineData($"{Pgn}\n1. d4 {{open\n{Pgn}", 2, "never closed")]
    public void An_unusable_book_is_refused(string text, int line, string reason) =>
        AssertRefused(() => Read(text), line, reason);

    [Theory]
    [InlineData("", "x", 1, "1000000 characters")]
    [InlineData("", "words\n", 101, "first 100 lines")]
    [InlineData("1. e4\n", "(\n", 202, "nested")]
    [InlineData("", "Nf3 Nf6 Ng1 Ng8\n", 501, "2000 plies")]
    [InlineData("", Epd + "\n", 1001, "1000 openings")]
    [InlineData(Epd, "\nbad", 1001, "1000 openings")]
    [InlineData("", Pgn + "\n", 701, "2100 plies")]
    [InlineData("1. e4 {", "\n", 5001, "5000 lines")]
    public void Endless_text_is_refused_at_a_limit(string start, string repeated, int line, string reason)
    {
        var limits = new BookLimits { Openings = 1000, TotalPlies = 2100, Lines = 5000 };

        AssertRefused(() => OpeningBook.Read(new EndlessText(start, repeated), limits), line, reason);
    }

    private static void AssertRefused(Func<OpeningBook> read, int line, string reason)
    {
        var refusal = Assert.Throws<BookException>(read);
        Assert.Contains(reason, refusal.Message);
        Assert.Equal(line, refusal.Line);
    }

    private static OpeningBook Read(string text) => OpeningBook.Read(new StringReader(text));

    private static OpeningBook ReadData(string name) => Read(File.ReadAllText(Path.Combine("Data", name)));

    private sealed class EndlessText(string start, string repeated) : TextReader
    {
        private int _read;

        public override int Read()
        {
            var next = _read < start.Length ? start[_read] : repeated[(_read - start.Length) % repeated.Length];
            _read++;
            return next;
        }
    }
}
