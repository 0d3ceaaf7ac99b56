using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Tests;

public class PgnWriterTests
{
    private static readonly string[] AwkwardTexts =
    [
        "a \"quoted\" name\"]",
        @"C:\engines\",
        "two\r\n\r\n[Event \"lines\"]\n1. e4",
        "} 1. d4 { ; % \0 é",
        new string('x', 70) + " %escape [Event \"x\"] " + new string('x', 60) + " [Event \"y\"]",
        new string('\\', 5000),
        "x" + string.Concat(Enumerable.Repeat("😀", 3000)),
    ];

    [Fact]
    public void A_game_is_written_in_export_form()
    {
        var game = Games.Of("7k/8/6K1/8/8/8/8/R7 b - - 3 40", "h8g8 a1a8");
        KeyValuePair<string, string>[] tags =
            [new("Time Control", "1+0"), new("Black", "a \"b\" \\"), new("Result", "0-1"), new("Event", "e")];

        Assert.Equal(
            """
            [Event "e"]
            [Site "?"]
            [Date "?"]
            [Round "?"]
            [White "?"]
            [Black "a \"b\" \\"]
            [Result "1-0"]
            [SetUp "1"]
            [FEN "7k/8/6K1/8/8/8/8/R7 b - - 3 40"]
            [Time_Control "1+0"]

            40... Kg8 41. Ra8# {White (mates)} 1-0


            """,
            PgnWriter.Write(game, GameResult.WhiteWins, tags, "White\n{mates}"));
    }

    [Theory]
    [InlineData(Variant.Standard)]
    [InlineData(Variant.Chess960)]
    [InlineData(Variant.DoubleChess960)]
    public async Task Pgn_extract_accepts_every_game_and_spells_its_moves_alike(Variant variant)
    {
        var games = Enumerable.Range(0, 100).Select(seed => Games.Random(variant, seed)).ToList();
        var pgn = string.Concat(games.Select(WriteAwkwardly));

        var (output, errors) = await Oracle.Run("pgn-extract", "-s --nocomments --notags", pgn);

        Assert.Equal("", errors);
        var moves = games.Select(game => PgnWriter.Write(game, ResultOf(game), [], null).Split("\n\n")[1]);
        Assert.Equal(Words(string.Join(' ', moves)), Words(output));
    }

    [Fact]
    public async Task Pgn_extract_rejects_a_corrupt_game()
    {
        var pgn = PgnWriter.Write(Games.Of(Fen.Standard, "e2e4 e7e5"), GameResult.Draw, [], null);

        var (output, errors) = await Oracle.Run("pgn-extract", "-s", pgn.Replace("e5", "e3"));

        Assert.Equal("", output);
        Assert.Contains("e3", errors);
    }

    [Theory]
    [InlineData(Variant.Standard)]
    [InlineData(Variant.DoubleChess960)]
    public void Games_survive_a_round_trip_whatever_their_tags_and_comments(Variant variant)
    {
        var games = Enumerable.Range(0, 100).Select(seed => Games.Random(variant, seed, maxPlies: 20 + seed))
            .Where(game => game.Ending == Ending.None).ToList();
        var pgn = string.Concat(games.Select(WriteAwkwardly));

        var book = OpeningBook.Read(new StringReader(pgn));

        Assert.Empty(book.Skipped);
        Assert.Equal(
            games.Select(game => new Opening(game.StartFen, [.. game.Moves.Select(move => move.ToString())])),
            Enumerable.Range(0, book.Count).Select(book.At));
        Assert.DoesNotContain(pgn.Split('\n'), line => line is ['%', ..] or (not ['[', ..] and { Length: >= 80 }));
        Assert.DoesNotContain(System.Text.Rune.ReplacementChar, pgn.EnumerateRunes());
    }

    private static string WriteAwkwardly(Game game, int index)
    {
        var text = AwkwardTexts[index % AwkwardTexts.Length];
        return PgnWriter.Write(game, ResultOf(game), [new("White", text), new(text, text)], text);
    }

    private static GameResult ResultOf(Game game) => game.Ending != Ending.Checkmate ? GameResult.Draw
        : game.SideToMove == Color.White ? GameResult.BlackWins
        : GameResult.WhiteWins;

    private static string[] Words(string text) => text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
