using System.Numerics.Tensors;

namespace Bspsa.Core;

/// <summary>Turns each parameter's evidence into a belief and its next duels. One workspace serves them all.</summary>
internal sealed class Reviewer(bool seeksCurvature)
{
    private const double TargetReach = 1.5;
    private const double Steep = 0.4;
    private const double Gentle = 0.05;

    private readonly Lattice _lattice = new();
    private readonly Roughness _roughness = new();
    private readonly Hypotheses _hypotheses = new();
    private readonly Curves _curves = new();
    private readonly DuelPlanner _planner = new();

    public void Review(Profile[] profiles, Outlook outlook)
    {
        foreach (var profile in profiles)
        {
            _lattice.Lay(profile);
            _roughness.Read(profile, _lattice, outlook.Tau);
            _hypotheses.Weigh(profile, _lattice, _roughness);
            _curves.Draw(profile, _lattice, _roughness, _hypotheses);
            int best = TensorPrimitives.IndexOfMin(_curves.Mean);
            Believe(profile, best, outlook.Tau);
            _planner.Plan(profile, _lattice, _curves, Targets(profile, best), outlook);
            profile.PlaceKnots(outlook.Tau);
            Rescale(profile);
        }

        _hypotheses.Learn();
    }

    public void Walk(StateWalk walk) => _hypotheses.Walk(walk);

    private void Believe(Profile profile, int best, double tau)
    {
        Span<double> loss = stackalloc double[_lattice.Count];
        TensorPrimitives.Subtract(_curves.Mean, _curves.Mean[best], loss);
        TensorPrimitives.Multiply(loss, tau, loss);
        profile.SetLoss(_lattice.Points, loss);

        int start = _lattice.Nearest(profile.Start);
        double value = profile.IsInteger ? _lattice.Points[best] : Vertex(best);
        profile.Spread = Spread(profile, value);
        profile.Belief = new Belief
        {
            Value = value,
            Sd = (Quantile(0.8413) - Quantile(0.1587)) / 2,
            Low = Math.Min(Quantile(0.025), value),
            High = Math.Max(Quantile(0.975), value),
            Gain = loss[start],
            GainVariance = tau * tau * _curves.Variance(start, best),
        };
        ref var belief = ref profile.Belief;
        for (int i = 0; i < loss.Length; i++)
        {
            double sd = tau * Math.Sqrt(_curves.Variance(i, best));
            belief.Significance = Math.Max(belief.Significance, sd > 0 ? loss[i] / sd : 0);
            belief.WorstLoss = Math.Max(belief.WorstLoss, loss[i] + (EloScale.Z95 * sd));
        }

        if (seeksCurvature)
        {
            MeasureCurvature(ref belief, tau);
        }
    }

    /// <summary>The lowest point of the parabola through the best point and its neighbours.</summary>
    private double Vertex(int best)
    {
        var x = _lattice.Points;
        var f = _curves.Mean;
        if (best == 0 || best == x.Length - 1)
        {
            return x[best];
        }

        double fall = (f[best - 1] - f[best]) / (x[best] - x[best - 1]);
        double rise = (f[best + 1] - f[best]) / (x[best + 1] - x[best]);
        return double.Lerp(x[best - 1] + x[best], x[best] + x[best + 1], fall / (fall + rise)) / 2;
    }

    /// <summary>The value that the optimum is below with this probability.</summary>
    private double Quantile(double share)
    {
        var cells = _hypotheses.CellPosterior;
        double left = share * TensorPrimitives.Sum<double>(cells);
        int cell = 0;
        for (; cell < cells.Length - 1 && left > cells[cell]; cell++)
        {
            left -= cells[cell];
        }

        return double.Lerp(_lattice.Edges[cell], _lattice.Edges[cell + 1], left / cells[cell]);
    }

    /// <summary>It shrinks only by degrees, since a posterior that falls within one cell has not been resolved.</summary>
    private double Spread(Profile profile, double value)
    {
        double moved = value - _lattice.Points[_lattice.Anchor];
        double below = (profile.Unit * _curves.OptimumQuantile(0.16)) - moved;
        double above = (profile.Unit * _curves.OptimumQuantile(0.84)) - moved;
        double spread = Math.Max((Math.Abs(below) + Math.Abs(above)) / 2, Math.Abs(moved) / 4);
        return Math.Clamp(Math.Max(spread, profile.Spread / 3), profile.Resolution, profile.Max - profile.Min);
    }

    /// <summary>The points either side of the best whose losses the next duels should reveal.</summary>
    private (int Below, int Best, int Above) Targets(Profile profile, int best)
    {
        double reach = seeksCurvature ? Shape.Reference * profile.Unit : TargetReach * profile.Spread;
        double x = _lattice.Points[best];
        return (
            Math.Min(_lattice.Nearest(x - reach), Math.Max(best - 1, 0)),
            best,
            Math.Max(_lattice.Nearest(x + reach), Math.Min(best + 1, _lattice.Count - 1)));
    }

    /// <summary>The unit shrinks where the loss is ruinous within it, and grows where duels outrun it at no cost.</summary>
    private void Rescale(Profile profile)
    {
        double amplitude = _hypotheses.TypicalAmplitude();
        double span = TensorPrimitives.Max<double>(profile.Sides) - TensorPrimitives.Min<double>(profile.Sides);
        double factor = amplitude > Steep ? Math.Max(Math.Sqrt(Steep / amplitude), 0.5)
            : amplitude < Gentle && span > profile.Unit ? 1.25
            : 1;
        profile.Unit = Math.Min(Math.Max(factor * profile.Unit, 8 * profile.Resolution), profile.Max - profile.Min);
    }

    /// <summary>The second divided difference of the three knots that give it most clearly.</summary>
    private void MeasureCurvature(ref Belief belief, double tau)
    {
        var knots = _lattice.Knots;
        (belief.Curvature, belief.CurvatureSd) = (0, 0);
        double clearest = double.NegativeInfinity;
        for (int a = 0; a < knots.Length; a++)
        {
            for (int b = a + 1; b < knots.Length; b++)
            {
                for (int c = b + 1; c < knots.Length; c++)
                {
                    var (mean, sd) = SecondDifference(knots[a], knots[b], knots[c]);
                    if (mean / sd > clearest)
                    {
                        (clearest, belief.Curvature, belief.CurvatureSd) = (mean / sd, tau * mean, tau * sd);
                    }
                }
            }
        }
    }

    /// <summary>f[a, b, c] = u (f(a) − f(b)) + v (f(c) − f(b)).</summary>
    private (double Mean, double Sd) SecondDifference(int a, int b, int c)
    {
        var x = _lattice.Points;
        var f = _curves.Mean;
        double u = 1 / ((x[b] - x[a]) * (x[c] - x[a]));
        double v = 1 / ((x[c] - x[b]) * (x[c] - x[a]));
        double variance = ((u + v) * ((u * _curves.Variance(a, b)) + (v * _curves.Variance(c, b))))
            - (u * v * _curves.Variance(a, c));
        return ((u * (f[a] - f[b])) + (v * (f[c] - f[b])), Math.Sqrt(Math.Abs(variance)));
    }
}
