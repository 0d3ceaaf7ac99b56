using System.Numerics.Tensors;
using Bspsa.Core.Statistics;

namespace Bspsa.FirstRelease;

/// <summary>Turns each parameter's evidence into a belief and its next duels. One workspace serves them all.</summary>
internal sealed class Reviewer(Priors priors, bool seeksCurvature)
{
    // The duels aim at the loss this many spreads either side of the best value.
    private const double TargetReach = 0.9;

    // A calibration's duels aim at the loss out to where it is this large, in units of the scale.
    private const double RimLoss = 1;

    // The unit grows while a parameter shows nothing. It shrinks when the amplitude or the skew is extreme.
    private const double UnitGrowth = 1.15;
    private const double SomeSignificance = 2;
    private const double Gentle = 0.05;
    private const double Steep = 0.4;
    private const double Lopsided = 9;

    private readonly Lattice _lattice = new();
    private readonly Roughness _roughness = new();
    private readonly Hypotheses _hypotheses = new(priors);
    private readonly Curves _curves = new();
    private readonly DuelPlanner _planner = new();

    public void Review(Profile[] profiles, Outlook outlook)
    {
        foreach (var profile in profiles)
        {
            _lattice.Lay(profile);
            _roughness.Read(profile, _lattice, outlook);
            _hypotheses.Weigh(profile, _lattice, _roughness);
            _curves.Draw(profile, _lattice, _roughness, _hypotheses);
            var (first, last) = _lattice.Trusted;
            int best = first + TensorPrimitives.IndexOfMin(_curves.Mean[first..(last + 1)]);
            Believe(profile, best, outlook.Scale);
            _planner.Plan(profile, _lattice, _curves, seeksCurvature ? Rim(best) : Targets(profile, best), outlook);
            profile.PlaceKnots(outlook.Tau);
            Rescale(profile);
        }

        priors.Learn();
    }

    private void Believe(Profile profile, int best, double scale)
    {
        Span<double> loss = stackalloc double[_lattice.Count];
        TensorPrimitives.Subtract(_curves.Mean, _curves.Mean[best], loss);
        TensorPrimitives.Multiply(loss, scale, loss);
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
            GainVariance = scale * scale * _curves.Variance(start, best),
        };
        ref var belief = ref profile.Belief;
        for (int i = 0; i < loss.Length; i++)
        {
            double sd = scale * Math.Sqrt(_curves.Variance(i, best));
            belief.Significance = Math.Max(belief.Significance, sd > 0 ? loss[i] / sd : 0);
            belief.WorstLoss = Math.Max(belief.WorstLoss, loss[i] + (EloScale.Z95 * sd));
        }

        if (seeksCurvature)
        {
            var (curvature, curvatureSd) = Curvature.Clearest(_lattice, _curves);
            belief.Curvature = scale * curvature;
            belief.CurvatureSd = scale * curvatureSd;
        }
    }

    /// <summary>The lowest point of the parabola through the best point and its neighbours.</summary>
    private double Vertex(int best)
    {
        var x = _lattice.Points;
        var f = _curves.Mean;
        if (best == _lattice.Trusted.First || best == _lattice.Trusted.Last)
        {
            return x[best];
        }

        double fall = (f[best - 1] - f[best]) / (x[best] - x[best - 1]);
        double rise = (f[best + 1] - f[best]) / (x[best + 1] - x[best]);
        double share = fall > 0 ? fall / (fall + rise) : 0;
        return double.Lerp(x[best - 1] + x[best], x[best] + x[best + 1], share) / 2;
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

    /// <summary>It shrinks by degrees, since a posterior that falls within one cell is not resolved.</summary>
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
        double reach = TargetReach * profile.Spread;
        double x = _lattice.Points[best];
        return (
            Math.Min(_lattice.Nearest(x - reach), Math.Max(best - 1, 0)),
            best,
            Math.Max(_lattice.Nearest(x + reach), Math.Min(best + 1, _lattice.Count - 1)));
    }

    /// <summary>The ends and the middle of the values that are not ruinous, where curvature shows best.</summary>
    private (int Below, int Middle, int Above) Rim(int best)
    {
        var f = _curves.Mean;
        int below = Math.Max(best - 1, 0);
        int above = Math.Min(best + 1, f.Length - 1);
        while (below > 0 && f[below - 1] - f[best] < RimLoss)
        {
            below--;
        }

        while (above < f.Length - 1 && f[above + 1] - f[best] < RimLoss)
        {
            above++;
        }

        return (below, _lattice.Nearest((_lattice.Points[below] + _lattice.Points[above]) / 2), above);
    }

    private void Rescale(Profile profile)
    {
        double amplitude = _hypotheses.TypicalAmplitude();
        double factor = amplitude > Steep ? Math.Max(Math.Sqrt(Steep / amplitude), 0.5)
            : profile.Belief.Significance < SomeSignificance ? (amplitude < Gentle ? UnitGrowth : 1)
            : _hypotheses.TypicalSkew() > Lopsided ? 1 / UnitGrowth
            : 1;
        profile.Unit = Math.Min(Math.Max(factor * profile.Unit, 8 * profile.Resolution), profile.Max - profile.Min);
    }
}
