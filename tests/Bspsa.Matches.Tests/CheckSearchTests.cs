using System.Globalization;
using Bspsa.Matches.Checking;

namespace Bspsa.Matches.Tests;

/// <summary>Some engines age their tables by the move's number, so within one game it must never fall.</summary>
public sealed class CheckSearchTests : IDisposable
{
    /// <summary>In the words of <c>position fen …</c>.</summary>
    private const int MoveNumberWord = 7;

    private readonly Bench _bench = new();

    private Subject Engine => new(_bench.Launch("log=heard"), Bench.Rules, [], []);

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_rehearsal_tells_the_engine_of_each_new_game()
    {
        var rehearsal = Rehearsal.For(Engine, CancellationToken.None);
        var outcome = rehearsal.Play(Engine, Engine.Launch, expected: null, CancellationToken.None);

        Assert.True(outcome.IsComplete);
        AssertMoveNumbersNeverFall();
    }

    [Fact]
    public void A_sample_of_scores_tells_the_engine_of_each_new_game()
    {
        Assert.NotNull(ScoreSample.Take(Engine, CancellationToken.None));
        AssertMoveNumbersNeverFall();
    }

    private static int MoveNumberOf(string position)
    {
        var words = position.Split(' ');
        var plies = words.SkipWhile(word => word != "moves").Skip(1).Count();
        var sinceWhiteMoved = words.Contains("b") ? plies + 1 : plies;
        return int.Parse(words[MoveNumberWord], CultureInfo.InvariantCulture) + (sinceWhiteMoved / 2);
    }

    private void AssertMoveNumbersNeverFall()
    {
        var games = _bench.Heard()
            .SelectMany(lines => string.Join('\n', lines).Split("ucinewgame"))
            .Select(game => game.Split('\n').Where(line => line.StartsWith("position", StringComparison.Ordinal)))
            .Select(positions => positions.Select(MoveNumberOf).ToList())
            .ToList();

        Assert.Contains(games, numbers => numbers.Count > 1);
        Assert.All(games, numbers => Assert.Equal(numbers.Order(), numbers));
    }
}
