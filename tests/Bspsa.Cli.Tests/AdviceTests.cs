using Bspsa.Core.Experiments;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli.Tests;

public sealed class AdviceTests
{
    [Theory]
    [InlineData(2, "search.c:1:1", "Widen the range")]
    [InlineData(3, "search.c:1:1", "3 numbers are at an end of their range, a sign that the games are too short")]
    [InlineData(3, null, "Widen the range")]
    public void Many_numbers_at_their_ends_call_for_longer_games_and_not_for_wider_ranges(
        int atEnds, string? site, string advice)
    {
        var parameters = Enumerable.Range(0, 10).Select(place => new ParameterDocument(
            $"p{place}", "int", 50, 90, 90, 1, 80, 100, 0, 100, new Estimate(5, 1, 9),
            place < atEnds ? Influence.AtMax : Influence.Matters)
        {
            Sites = site is null ? [] : [site],
        });

        var blank = StatusDocument.Unreadable("t", reason: null);
        var tune = blank with { State = "finished", Parameters = [.. parameters] };

        Assert.StartsWith(advice, tune.Answer!.Next);
    }
}
