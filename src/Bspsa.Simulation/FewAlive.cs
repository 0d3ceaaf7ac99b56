using Bspsa.Core;

namespace Bspsa.Simulation;

/// <summary>Landscapes on which few parameters do anything, or none. All are integers from 0 to 200.</summary>
internal static class FewAlive
{
    private const double Start = 100;

    // Each live parameter starts so far from its optimum, and loses so much Elo there.
    private const double Distance = 50;
    private const double StartLoss = 30;

    private const int Needles = 10;

    // Beyond the brink, every game is lost.
    private const double Brink = 110;
    private const double Fall = 5000;

    public static readonly LandscapeRecipe[] Recipes =
    [
        new("needle", 2000, 6000, survey => WithLive(survey, Needles)),
        new("one", 12, 3000, survey => WithLive(survey, 1)),
        new("brink", 12, 3000, BesideBrink),
        new("noise", 14, 1200, survey => WithLive(survey, 0)),
    ];

    /// <summary>The live ones are evenly spaced, and end with the last parameter.</summary>
    private static Landscape WithLive(Survey survey, int count)
    {
        int live = Math.Min(count, survey.Dimensions);
        int[] places = [.. Enumerable.Range(1, live).Select(k => (k * survey.Dimensions / live) - 1)];
        var optima = new double?[survey.Dimensions];
        foreach (var (k, place) in places.Index())
        {
            optima[place] = k % 2 == 0 ? Start + Distance : Start - Distance;
        }

        double Loss(ReadOnlySpan<double> x)
        {
            double total = 0;
            foreach (int place in places)
            {
                total += StartLoss * Math.Pow((x[place] - optima[place]!.Value) / Distance, 2);
            }

            return total;
        }

        Parameter[] parameters = [.. optima.Select((_, i) => new Parameter($"x{i + 1}", Start, 0, 2 * Start))];
        return new Landscape(parameters, optima, Loss) { Referee = Referees.HalfDrawn };
    }

    /// <summary>As "one", but the first parameter starts beside a cliff, on level ground that gains nothing.</summary>
    private static Landscape BesideBrink(Survey survey)
    {
        var one = WithLive(survey, 1);
        return one with { Loss = x => one.Loss(x) + (x[0] > Brink ? Fall : 0) };
    }
}
