using Bspsa.Core.Experiments;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>What is expected of a parameter before its own games: its shape, amplitude and optimum.</summary>
internal sealed class Priors(Edition edition)
{
    /// <summary>The levels of amplitude, in units of the scale: from about 0.01 to 1,200 Elo in chess.</summary>
    public static float[] Amplitudes { get; } = [.. Enumerable.Range(-13, 14).Select(j => 8 * MathF.Pow(2.5f, j))];

    /// <summary>How far from the start the optimum lies, in units. The last stands for any distance in range.</summary>
    public static double[] Widths { get; } = [0.01, 0.025, 0.05, 0.09, 0.16, 0.3, 0.6];

    public Pool Shape { get; } = new(
        EditionConstants.Of(edition).ShapeGuessVotes, EditionConstants.Of(edition).Caution, [.. ShapeGuesses(edition)]);

    /// <summary>Over each level of amplitude and, within it, each width.</summary>
    public Pool Size { get; } = new(SizeGuessVotes, EditionConstants.Of(edition).Caution, [.. SizeGuesses(edition)]);

    /// <summary>Makes the priors what the parameters weighed since the last call have shown.</summary>
    public void Learn()
    {
        Shape.Count();
        Size.Count();
    }

    public void Walk(StateWalk walk)
    {
        Shape.Walk(walk);
        Size.Walk(walk);
    }

    /// <summary>Smooth bowls, a bit of everything, or mostly one other kind; and how lopsided they are.</summary>
    private static IEnumerable<(double, double[])> ShapeGuesses(Edition edition)
    {
        (double Odds, double[] Weights)[] kinds =
        [
            (4, Favouring(ShapeKind.Bowl, Favour)),
            (2, Favouring(ShapeKind.Bowl, 1)),
            (1, Favouring(ShapeKind.Kink, Favour)),
            (1, Favouring(ShapeKind.Vee, Favour)),
            (1, Favouring(ShapeKind.Well, Favour)),
            (1, Favouring(ShapeKind.Trough, Favour)),
        ];
        if (edition == Edition.First)
        {
            return kinds;
        }

        // A loss that is symmetric in the logarithm has a skew of −6, when the range is from 0 to twice the start.
        (double Odds, double Mean, double Sd)[] skews =
            [(0.9, 0, 0.5), (0.15, 0, 2), (0.15, -2, 2), (0.15, -4, 2), (0.1, -6, 2), (0.15, -4, 4), (0.05, 3, 3)];
        double doubt = EditionConstants.Of(edition).Doubt;
        return kinds.Concat(
            from kind in kinds
            from skew in skews
            select (kind.Odds * skew.Odds, Skewed(kind.Weights, skew.Mean, skew.Sd, doubt)));
    }

    /// <summary>
    /// Amplitude and width are both log-normal about some centre, and a share of the parameters may do nothing. They
    /// are learned together, since a slope can be a steep bowl or a distant one.
    /// </summary>
    private static IEnumerable<(double, double[])> SizeGuesses(Edition edition)
    {
        // Where an engine has been tuned before, the steeper a parameter is, the nearer it starts to its optimum.
        double[] powers = edition == Edition.First ? [0] : [0, -0.25, -0.5];
        double[] spreads = edition == Edition.First ? [AmplitudeSd] : [AmplitudeSd, AlikeAmplitudeSd];
        double doubt = EditionConstants.Of(edition).Doubt;
        double[] deadShares = [0.05, 0.4];
        return
            from amplitude in Amplitudes[2..]
            from width in Widths
            from deadShare in deadShares
            from power in powers
            from spread in spreads
            let levels = WithDead(Around(Amplitudes.Select(a => (double)a), amplitude, spread, doubt), deadShare)
            select (
                Bell(amplitude, UsualAmplitude, 2) * Bell(width, UsualWidth, 1.2),
                levels.SelectMany((level, j) =>
                {
                    double centre = width * Math.Pow(Amplitudes[j] / amplitude, power);
                    centre = Math.Clamp(centre, Widths[0], Widths[^1]);
                    return Around(Widths, centre, WidthSd, doubt).Select(share => level * share);
                }).ToArray());
    }

    private static double[] Skewed(double[] weights, double mean, double sd, double doubt)
    {
        // A kink counts as the most lopsided bowl.
        const double Steepest = 18;
        double Near(Shape shape) =>
            Math.Exp(-Math.Pow((Math.Clamp(shape.Skew, -Steepest, Steepest) - mean) / sd, 2) / 2);
        return [.. Adaptive.Shape.All.Select((shape, i) => weights[i] * (doubt + Near(shape)))];
    }

    private static double Bell(double x, double centre, double logSd) =>
        Math.Exp(-Math.Pow(Math.Log(x / centre) / logSd, 2) / 2);

    private static double[] Around(IEnumerable<double> choices, double centre, double logSd, double doubt) =>
        [.. choices.Select(x => Bell(x, centre, logSd) + doubt)];

    private static double[] WithDead(double[] live, double deadShare) =>
        [live[0] + (live.Sum() * deadShare / (1 - deadShare)), .. live[1..]];

    private static double[] Favouring(ShapeKind kind, double factor) =>
        [.. Adaptive.Shape.All.Select(shape => shape.Odds * (shape.Kind == kind ? factor : 1))];
}
