using System.Text;
using Bspsa.Chess;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Matches.Games;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Tests;

public sealed class ClockTests
{
    [Theory]
    [InlineData("10+0.1", "10+0.1")]
    [InlineData(" 10 s + 0,1S ", "10+0.1")]
    [InlineData("40/1:30+.5", "40/90+0.5")]
    [InlineData("0+0,005", "0+0.005")]
    [InlineData("60", "60")]
    [InlineData("10 0.1", null)]
    [InlineData("1,000+1", null)]
    [InlineData("0/2+0.02", "2+0.02")]
    [InlineData("inf/10+0.1", "10+0.1")]
    [InlineData("0+0", null)]
    [InlineData("9999:999999", null)]
    [InlineData("-1", null)]
    [InlineData("", null)]
    public void A_time_control_is_exact_or_refused(string text, string? expected) =>
        Assert.Equal(expected, TimeControl.Parse(text)?.ToString());

    [Theory]
    [InlineData("10+0.1", new[] { 1000 }, "wtime 9200 btime 10100 winc 100 binc 100")]
    [InlineData("1", new[] { 1100 }, "wtime 1 btime 1000")]
    [InlineData("1", new[] { 1101 }, null)]
    [InlineData("2/1", new[] { 300 }, "wtime 700 btime 1000 movestogo 1")]
    [InlineData("2/1", new[] { 300, 300 }, "wtime 1400 btime 1000 movestogo 2")]
    public void A_clock_is_charged_and_sent(string text, int[] moveTimes, string? go)
    {
        var control = TimeControl.Parse(text)!;
        var white = new Clock(control, GameRules.DefaultMargin);
        var black = new Clock(control, TimeSpan.Zero);
        var inTime = moveTimes.All(time => white.TryCharge(TimeSpan.FromMilliseconds(time)));
        Assert.Equal(go, inTime ? Go(new SearchLimit(control), white, black) : null);
    }

    [Fact]
    public void Fixed_limits_are_sent_alone()
    {
        Assert.Equal("nodes 5000", Go(new SearchLimit(Nodes: 5000)));
        Assert.Equal("depth 3", Go(new SearchLimit(Depth: 3)));
        var rules = new GameRules(new SearchLimit(MoveTime: TimeSpan.FromMilliseconds(20)));
        Assert.Equal("movetime 30", Go(rules.Scaled(1.5).Limit));
    }

    [Fact]
    public void Time_in_which_we_did_not_run_is_not_charged()
    {
        var wait = new Wait(TimeSpan.FromMilliseconds(100), "bestmove");
        Thread.Sleep(200);
        wait.Tick();
        Assert.False(wait.IsOver);
    }

    private static string Go(SearchLimit limit, Clock? white = null, Clock? black = null)
    {
        var request = new SearchRequest(new Game(new Opening(Fen.Standard, []), chess960: false), limit);
        return Encoding.ASCII.GetString(request.Next(white, black)).Split("\ngo ")[1].TrimEnd('\n');
    }
}
