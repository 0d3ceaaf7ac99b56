using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;

namespace Bspsa.Core.Tests;

public sealed class SpsaTests
{
    [Fact]
    public void A_step_follows_fishtests_schedules_and_defaults()
    {
        const int N = 1000, K = 40;
        var optimiser = Create(Tunes.Float("a", 100, 0, 200), N);
        double[] plus = [0], minus = [0];

        optimiser.Propose(K, plus, minus);
        optimiser.Observe(K, PairKind.Duel, plus, minus, 2);

        double c = 10 * Math.Pow(N, 0.101) / Math.Pow(K, 0.101);
        double a = 0.002 * 10 * 10 * Math.Pow((0.1 * N) + N, 0.602) / Math.Pow((0.1 * N) + K, 0.602);
        double flip = Math.Sign(plus[0] - minus[0]);
        Assert.Equal(100 + (flip * c), plus[0], 1e-9);
        Assert.Equal(100 - (flip * c), minus[0], 1e-9);
        Assert.Equal(100 + (a / c * 2 * flip), optimiser.Report().Parameters[0].Value, 1e-9);
    }

    [Fact]
    public void Integers_are_rounded_without_bias_and_always_differ()
    {
        const int Tickets = 20_000;
        var optimiser = Create(new Parameter("a", 10.3, 0, 20) { CEnd = 0.01 }, Tickets);
        double[] plus = [0], minus = [0];
        double sum = 0;
        double signs = 0;
        for (int ticket = 1; ticket <= Tickets; ticket++)
        {
            optimiser.Propose(ticket, plus, minus);
            Assert.Equal(1, Math.Abs(plus[0] - minus[0]));
            sum += (plus[0] + minus[0]) / 2;
            signs += plus[0] - minus[0];
        }

        Assert.Equal(10.3, sum / Tickets, 0.01);
        Assert.Equal(0, signs / Tickets, 0.025);
    }

    private static IOptimiser Create(Parameter parameter, long pairs) =>
        Optimisers.Create(new OptimiserSettings([parameter], Method.Spsa, pairs, 1));
}
