using Bspsa.Core.Experiments;

namespace Bspsa.FirstRelease;

/// <summary>What is expected of a parameter before its own games: its shape, amplitude and optimum.</summary>
internal sealed class Priors
{
    private const double ShapeGuessVotes = 60;
    private const double SizeGuessVotes = 40;
    private const double UsualAmplitude = 0.05;
    private const double UsualWidth = 0.16;
    private const double AmplitudeSd = 1.5;
    private const double WidthSd = 0.35;
    private const double Favour = 20;

    // The share that a guess leaves to the choices that it does not favour.
    private const double Doubt = 0.02;

    /// <summary>The levels of amplitude, in units of the scale: from about 0.01 to 1,200 Elo in chess.</summary>
    public static float[] Amplitudes { get; } = [.. Enumerable.Range(-13, 14).Select(j => 8 * MathF.Pow(2.5f, j))];

    /// <summary>How far from the start the optimum lies, in units. The last stands for any distance in range.</summary>
    public static double[] Widths { get; } = [0.01, 0.025, 0.05, 0.09, 0.16, 0.3, 0.6];

    /// <summary>Smooth bowls, a bit of everything, or mostly one of the other kinds.</summary>
    public Pool Shape { get; } = new(ShapeGuessVotes,
    [
        (4, Favouring(ShapeKind.Bowl, Favour)),
        (2, Favouring(ShapeKind.Bowl, 1)),
        (1, Favouring(ShapeKind.Kink, Favour)),
        (1, Favouring(ShapeKind.Vee, Favour)),
        (1, Favouring(ShapeKind.Well, Favour)),
        (1, Favouring(ShapeKind.Trough, Favour)),
    ]);

    /// <summary>
    /// Over each level of amplitude and, within it, each width. Both are log-normal about some centre, and a share of
    /// the parameters may do nothing. They are learned together, since a slope can be a steep bowl or a distant one.
    /// </summary>
    public Pool Size { get; } = new(SizeGuessVotes,
    [
        .. from amplitude in Amplitudes[2..]
           from width in Widths
           from deadShare in new[] { 0.05, 0.4 }
           let levels = WithDead(Around(Amplitudes.Select(a => (double)a), amplitude, AmplitudeSd), deadShare)
           let widths = Around(Widths, width, WidthSd)
           select (
               Bell(amplitude, UsualAmplitude, 2) * Bell(width, UsualWidth, 1.2),
               levels.SelectMany(level => widths.Select(share => level * share)).ToArray()),
    ]);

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

    private static double Bell(double x, double centre, double logSd) =>
        Math.Exp(-Math.Pow(Math.Log(x / centre) / logSd, 2) / 2);

    private static double[] Around(IEnumerable<double> choices, double centre, double logSd) =>
        [.. choices.Select(x => Bell(x, centre, logSd) + Doubt)];

    private static double[] WithDead(double[] live, double deadShare) =>
        [live[0] + (live.Sum() * deadShare / (1 - deadShare)), .. live[1..]];

    private static double[] Favouring(ShapeKind kind, double factor) =>
        [.. FirstRelease.Shape.All.Select(shape => shape.Odds * (shape.Kind == kind ? factor : 1))];
}
