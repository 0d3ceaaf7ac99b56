using Bspsa.Chess.Rules;
using Bspsa.Matches.Games;

namespace Bspsa.Matches.Tests;

public sealed class AdjudicatorTests
{
    /// <summary>Scores alternate from White's move 1. "-" is no score, and "x" is 0 on a capture.</summary>
    [Theory]
    [InlineData("-600 600 -600 600 -600", "BlackWins")]
    [InlineData("50 -900 50 -900 50 -900", "WhiteWins")]
    [InlineData("-900 -900 -900 -900 -900 -900 -900", null)]
    [InlineData("-500 -650 -500 -650 -500 -650", null)]
    [InlineData("-600 600 -599 600 -600 600 -600", null)]
    [InlineData("-600 600 - 600 -600 600 -600", null)]
    [InlineData("0 0 0 20 -20 0", "Draw")]
    [InlineData("0 0 0 x 0 0 0", "Draw")]
    [InlineData("0 0 0 0 0", null)]
    [InlineData("0 0 0 21 0 0 0", null)]
    [InlineData("0 0 0 - 0 0 0", null)]
    [InlineData("0 0 0 x 0 0", null)]
    public void A_game_ends_on_the_last_score_and_no_sooner(string scores, string? result)
    {
        var adjudicator = new Adjudicator(ResignRule.Fishtest, new DrawRule(20, 2, 3));
        var verdicts = scores.Split(' ').Select((score, ply) => adjudicator.After(
            (Color)(ply % 2),
            score == "x" ? 0 : int.TryParse(score, out var number) ? number : null,
            fullMoveNumber: 1 + ((ply + 1) / 2),
            halfMoveClock: score == "x" ? 0 : 1)?.ToString()).ToList();
        Assert.Equal([.. new string?[verdicts.Count - 1], result], verdicts);
    }

    [Fact]
    public void Rules_that_are_off_never_apply()
    {
        var adjudicator = new Adjudicator(null, null);
        Assert.All(Enumerable.Range(0, 40), ply => Assert.Null(adjudicator.After(Color.White, ply / 20 * -900, 99, 9)));
    }
}
