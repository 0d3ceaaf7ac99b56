using Bspsa.Cli.Display;
using Bspsa.Core.Statistics;
using Bspsa.Protocol;
using Bspsa.Reports.Documents;
using Bspsa.Tunes;

namespace Bspsa.Cli.Tests;

public sealed class VerdictTests
{
    [Theory]
    [InlineData(new[] { 3, 3, 4, 0, 0 }, "inconclusive: so few pairs")]
    [InlineData(new[] { 0, 0, 1, 0, 5 }, "inconclusive: so few pairs")]
    [InlineData(new[] { 0, 0, 1, 0, 9 }, "stronger")]
    [InlineData(new[] { 10, 0, 0, 0, 0 }, "weaker")]
    [InlineData(new[] { 14, 14, 20, 6, 6 }, "weaker")]
    [InlineData(new[] { 10, 10, 20, 10, 10 }, "the 95% interval holds 0")]
    public void A_verdict_says_only_what_its_pairs_can_carry(int[] counts, string expected) =>
        Assert.Contains(expected, Lines(counts, sprt: null)[^1], StringComparison.Ordinal);

    [Fact]
    public void A_sequential_test_that_ran_out_says_so_beside_a_high_likelihood()
    {
        var lines = Lines([3, 8, 20, 19, 10], new SprtSpec { Elo1 = 5 });

        Assert.Contains("LOS 99.", lines[0], StringComparison.Ordinal);
        Assert.Contains("ran out of pairs before its LLR reached a bound", lines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_handful_of_pairs_has_no_likelihood() =>
        Assert.DoesNotContain("LOS", Lines([0, 0, 1, 0, 5], sprt: null)[0], StringComparison.Ordinal);

    [Theory]
    [InlineData(new[] { 0, 0, 0, 0, 30 }, "30 pairs, at least +479.1 Elo (95%), LOS")]
    [InlineData(new[] { 29, 0, 1, 0, 0 }, "30 pairs, at most -479.1 Elo (95%), LOS")]
    [InlineData(new[] { 84, 18, 42, 3, 3 }, "150 pairs, Elo -235.4 ± 44.6 (95%), LOS")]
    [InlineData(new[] { 1, 0, 0, 0, 1 }, "2 pairs, results")]
    [InlineData(new[] { 0, 0, 0, 0, 0 }, "0 pairs, results")]
    public void No_cap_is_printed_as_a_measurement(int[] counts, string expected) =>
        Assert.Contains(expected, Lines(counts, sprt: null)[0], StringComparison.Ordinal);

    [Theory]
    [InlineData(1, "2.94")]
    [InlineData(-1, "-2.94")]
    public void A_test_that_late_pairs_took_back_from_its_limit_says_so(int side, string limit)
    {
        var match = Start(pairs: 1000, new SprtSpec { Elo0 = -20, Elo1 = 20 });
        while (match.Status().Match!.Decision == SprtDecision.Continue)
        {
            Play(match, side * (int)(match.Status().PairsDone % 3));
        }

        Assert.DoesNotContain(Lines(match), line => line.StartsWith("note:", StringComparison.Ordinal));
        Play(match, -2 * side);

        var note = $"the LLR reached {limit}, and then pairs that were still in play moved it back";
        Assert.Contains($"note: {note}", Lines(match));
        Assert.Contains($"Note  | {note}", CommitBlock.Lines(match.Status(), match.Status().Match!));
    }

    private static List<string> Lines(int[] counts, SprtSpec? sprt)
    {
        var match = Start(counts.Sum(), sprt);
        foreach (var w in counts.SelectMany((count, bin) => Enumerable.Repeat(bin - 2, count)))
        {
            Play(match, w);
        }

        return Lines(match);
    }

    private static List<string> Lines(TuneState match) =>
        [.. MatchText.Lines(MatchDocument.Of(match.Status())!, "verification")];

    private static TuneState Start(int pairs, SprtSpec? sprt)
    {
        var spec = new TuneSpec { Pairs = pairs, Games = new(), Comparison = new ComparisonSpec { Sprt = sprt } };
        return new TuneState(TuneCreated.Of(spec, "id"));
    }

    private static void Play(TuneState match, int w)
    {
        var ticket = match.Status().PairsDone + 1;
        TuneState.After(match, new PairPlayed { Ticket = ticket, Plus = new(), Minus = new(), W = w });
    }
}
