namespace Bspsa.FirstRelease;

/// <summary>f″/2, as a second divided difference of the loss at three knots.</summary>
internal static class Curvature
{
    /// <summary>From the three knots that show it most clearly; zeros if there are only two.</summary>
    public static (double Mean, double Sd) Clearest(Lattice lattice, Curves curves)
    {
        var knots = lattice.Knots;
        (double Mean, double Sd) clearest = (0, 0);
        for (int a = 0; a < knots.Length; a++)
        {
            for (int b = a + 1; b < knots.Length; b++)
            {
                for (int c = b + 1; c < knots.Length; c++)
                {
                    var (mean, sd) = At(lattice.Points, curves, knots[a], knots[b], knots[c]);
                    if (clearest.Sd == 0 || mean / sd > clearest.Mean / clearest.Sd)
                    {
                        clearest = (mean, sd);
                    }
                }
            }
        }

        return clearest;
    }

    /// <summary>f[a, b, c] = u (f(a) − f(b)) + v (f(c) − f(b)).</summary>
    private static (double Mean, double Sd) At(ReadOnlySpan<double> x, Curves curves, int a, int b, int c)
    {
        var f = curves.Mean;
        double u = 1 / ((x[b] - x[a]) * (x[c] - x[a]));
        double v = 1 / ((x[c] - x[b]) * (x[c] - x[a]));
        double variance = ((u + v) * ((u * curves.Variance(a, b)) + (v * curves.Variance(c, b))))
            - (u * v * curves.Variance(a, c));
        return ((u * (f[a] - f[b])) + (v * (f[c] - f[b])), Math.Sqrt(Math.Abs(variance)));
    }
}
