using Bspsa.Builds.Numbers;

namespace Bspsa.Builds.Tests;

public sealed class PromiseTests : IDisposable
{
    private const string DepthLimit = "int search(int depth) { if (depth <= 6 && eval > beta) return eval; }";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("eval.h", "const int DOUBLED_PENALTY = 20;", 0)]
    [InlineData("eval.h", "const int QUEEN_VALUE = 1000;", 0)]
    [InlineData("movepicker.h", "const int CHECK_BONUS = 450;", 0)]
    [InlineData("movepicker.h", "const int CAPTURE_BONUS = 4000;", -1)]
    [InlineData("search.h", "const int KILLER_BONUS = 9000;", -1)]
    public void Any_weight_is_as_promising_as_a_bonus_and_a_tier_of_moves_is_less(string file, string line, int order)
    {
        var bonus = Assert.Single(Found("eval.h", "const int PASSED_BONUS = 20;"));
        var other = Assert.Single(Found(file, line));

        Assert.Equal(order, other.Promise.CompareTo(bonus.Promise));
    }

    [Theory]
    [InlineData("void init() { Reductions[i] = log(i) * 21.5; }")]
    [InlineData("void init() { Pruning[d] = 2.5 * d; }")]
    [InlineData("int history_gain(int depth) { return 18 * depth; }")]
    public void A_formula_that_acts_at_every_node_comes_before_a_limit_of_depth(string source)
    {
        var limit = Assert.Single(Found("search.c", DepthLimit));
        var factor = Assert.Single(Found("search.c", source));

        Assert.True(factor.Promise > limit.Promise);
    }

    [Theory]
    [InlineData(30, 3, true)]
    [InlineData(30, 5, false)]
    [InlineData(8, 3, false)]
    public void Weights_come_last_if_they_are_many_and_mostly_not_round(int count, int step, bool isLast)
    {
        const int First = 20;
        var lines = Enumerable.Range(0, count).Select(place => $"const int BONUS_{place} = {First + (place * step)};");
        var limit = Assert.Single(Found("search.c", DepthLimit));

        var weights = Found("eval.h", string.Join('\n', lines));

        Assert.Equal(count, weights.Count);
        Assert.All(weights, weight => Assert.Equal(isLast, weight.Promise < limit.Promise));
        Assert.All(weights, weight => Assert.Equal(!isLast, weight.MayBeHandSetWeight));
        Assert.False(limit.MayBeHandSetWeight);
    }

    [Theory]
    [InlineData(0, -1)]
    [InlineData(2, -1)]
    [InlineData(8, 1)]
    public void A_weight_comes_before_a_margin_if_it_moves_the_scores_far(double centipawns, int order)
    {
        var margin = Assert.Single(Found("search.h", "const int RAZOR_MARGIN = 240;"));

        Assert.Equal(order, Promises.OfShift(centipawns).CompareTo(margin.Promise));
    }

    private IReadOnlyList<FoundNumber> Found(string file, string source) =>
        NumberFinder.Find(_scratch.TreeOf((file, source)), [new NumberSelection(file)]).Found;
}
