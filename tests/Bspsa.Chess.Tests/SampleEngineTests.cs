using System.Globalization;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Tests;

public sealed class SampleEngineTests : IDisposable
{
    private static readonly string[][] Demo =
        [.. File.ReadLines(Path.Combine("Data", "demo.csv")).Skip(1).Select(line => line.Split(','))];

    private readonly EngineSession _engine = new();

    public void Dispose() => _engine.Dispose();

    [Theory]
    [InlineData("6k1/5ppp/8/8/8/8/8/R3K3 w - -", "score mate 1 ", "a1a8")]
    [InlineData("7k/8/6K1/8/8/8/8/R7 b - -", "score mate -1 ", "h8g8")]
    [InlineData("q3k3/7p/8/3N4/8/8/7P/4K3 w - -", "score cp ", "d5c7")]
    [InlineData("6k1/8/8/8/8/qq6/8/6NK w - - moves g1f3 g8h8 f3g1 h8g8", "score cp 0 ", "g1f3")]
    public async Task It_finds_the_best_move(string position, string score, string move)
    {
        var replies = await _engine.Ask($"position fen {position}\ngo depth 3");

        Assert.StartsWith($"info depth 3 {score}", replies[^2]);
        Assert.Equal($"bestmove {move}", replies[^1]);
    }

    [Theory]
    [InlineData("false", "e1g1")]
    [InlineData("true", "e1h1")]
    public async Task It_spells_castling_for_the_variant(string chess960, string move)
    {
        const string CastlingMates = "8/8/8/8/8/1Q6/3PPP2/k3K2R w K -";

        var replies = await _engine.Ask(
            $"setoption name UCI_Chess960 value {chess960}\nposition fen {CastlingMates}\ngo depth 1");

        Assert.Contains($"bestmove {move}", replies);
    }

    [Theory]
    [InlineData("go nodes 1")]
    [InlineData("go nodes 20000")]
    [InlineData("go movetime 5")]
    [InlineData("go wtime 100000000 btime 50 winc 0 binc 5")]
    [InlineData("go infinite\nstop")]
    public async Task Every_limit_ends_in_a_legal_move(string go)
    {
        var replies = await _engine.Ask($"position startpos moves e2e4\n{go}");

        Assert.True(Games.Of(Fen.Standard, "e2e4").TryPlay(replies[^1].Split(' ')[1]));
    }

    [Fact]
    public async Task It_answers_during_a_search_and_exits_at_the_end_of_input() => Assert.DoesNotContain(
        await _engine.Ask("go infinite\nisready", until: "readyok"), reply => reply.Contains("bestmove"));

    [Fact]
    public async Task A_search_does_not_depend_on_earlier_ones()
    {
        const string Search = "position startpos moves e2e4 e7e5 g1f3\ngo nodes 3000";
        static IEnumerable<string> Untimed(List<string> replies) => replies.Select(reply => reply.Split(" time ")[0]);

        var first = await _engine.Ask(Search);
        await _engine.Ask("position startpos moves e2e4\ngo depth 3");

        Assert.Equal(Untimed(first), Untimed(await _engine.Ask(Search)));
    }

    [Fact]
    public async Task The_demo_tunes_every_term_within_its_range_and_around_its_default()
    {
        var declared = (await _engine.Ask("uci", until: "uciok"))
            .Where(line => line.Contains("type spin")).Select(line => line.Split(' ')).ToList();

        Assert.Equal(declared.Select(option => option[2]), Demo.Select(row => row[0]));
        foreach (var (option, row) in declared.Zip(Demo))
        {
            int[] rising = [.. new[] { option[8], row[2], option[6], row[3], option[10] }
                .Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
            Assert.Equal(rising.Order(), rising);
        }
    }

    [Fact]
    public async Task The_demo_starts_far_weaker_than_the_defaults()
    {
        const int GameCount = 40;
        using var demo = new EngineSession();
        var options = string.Concat(Demo.Select(row => $"setoption name {row[0]} value {row[1]}\n"));
        Assert.Equal(["readyok"], await demo.Ask(options + "isready", until: "readyok"));

        var lead = 0;
        for (var number = 0; number < GameCount; number++)
        {
            var game = new Game(new GeneratedOpenings(chess960: false).Pick(1, number / 2), chess960: false);
            var demoSide = (Color)(number % 2);
            while (game.Ending == Ending.None)
            {
                var replies = await (game.SideToMove == demoSide ? demo : _engine)
                    .Ask($"position startpos moves {string.Join(' ', game.Moves.Select(game.Uci))}\ngo depth 2");
                Assert.True(game.TryPlay(replies[^1].Split(' ')[1]));
            }

            if (game.Ending == Ending.Checkmate)
            {
                lead += game.SideToMove == demoSide ? 1 : -1;
            }
        }

        Assert.InRange(lead, GameCount / 2, GameCount);
    }
}
