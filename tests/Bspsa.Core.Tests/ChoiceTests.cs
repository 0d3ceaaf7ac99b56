using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Statistics;

namespace Bspsa.Core.Tests;

public sealed class ChoiceTests
{
    private static readonly double[] Worths = [0, -80, -40, 40, -20];

    [Theory]
    [InlineData(Method.Adaptive)]
    [InlineData(Method.Bspsa)]
    public void The_best_alternative_is_found_beyond_worse_ones_beside_a_number(Method method)
    {
        Parameter[] parameters = [new("style", 0, 0, 4) { IsChoice = true }, new("x", 20, 0, 100)];
        var settings = new OptimiserSettings(parameters, method, 3000, Seed: 1);
        var optimiser = Optimisers.Create(settings);
        var random = new Random(1);
        static double Elo(double[] values) => Worths[(int)values[0]] - (Math.Pow(values[1] - 60, 2) / 20);
        for (var ticket = 1; ticket <= settings.Pairs; ticket++)
        {
            var plus = new double[2];
            var minus = new double[2];
            var kind = optimiser.Propose(ticket, plus, minus);
            var w = (EloScale.Kappa * (Elo(plus) - Elo(minus))) + random.Next(-1, 2);
            optimiser.Observe(ticket, kind, plus, minus, Math.Clamp(w, -2, 2));
        }

        var restored = Optimisers.Create(settings);
        restored.Restore(optimiser.Save());
        var found = restored.Report().Parameters;
        Assert.Equal(optimiser.Report().Parameters, found);
        Assert.Equal((3, Influence.Matters), (found[0].Value, found[0].Influence));
        Assert.InRange(40, found[0].Elo!.Value.Low, found[0].Elo!.Value.High);
        Assert.InRange(found[1].Value, 52, 68);
    }
}
