using System.Numerics.Tensors;

namespace Bspsa.FirstRelease;

/// <summary>
/// Where a review looks: cells for the optimum, fine near the best value and ever coarser out to beyond the bounds,
/// and the playable points at which the loss is worked out.
/// </summary>
internal sealed class Lattice
{
    public const int Cells = 2 * Lanes.Most;
    public const int Capacity = Cells + Evidence.Capacity + 2;

    // A new point this near a knot, as a share of its distance from the best value, would add little.
    private const double KnotReach = 0.15;

    // How far past the latest duels the next may go, as a share of their span.
    private const double Stride = 1.5;

    private readonly double[] _points = new double[Capacity];
    private readonly int[] _knots = new int[Evidence.Capacity];
    private int _knotCount;

    public double[] Edges { get; } = new double[Cells + 1];

    public double[] Centres { get; } = new double[Cells];

    public int Count { get; private set; }

    /// <summary>In rising order. They include the knots, the start and the best value so far.</summary>
    public ReadOnlySpan<double> Points => _points.AsSpan(0, Count);

    /// <summary>Each knot's index among the points.</summary>
    public ReadOnlySpan<int> Knots => _knots.AsSpan(0, _knotCount);

    /// <summary>The index of the best value so far.</summary>
    public int Anchor { get; private set; }

    /// <summary>The first and last points near enough to the latest duels to be played or chosen next.</summary>
    public (int First, int Last) Trusted { get; private set; }

    public void Lay(Profile profile)
    {
        double centre = profile.Belief.Value;
        double beyond = profile.Unit / 3;
        double first = Unwarp((profile.Min - beyond - centre) / profile.Spread);
        double step = (Unwarp((profile.Max + beyond - centre) / profile.Spread) - first) / Cells;
        for (int j = 0; j <= Cells; j++)
        {
            Edges[j] = centre + (profile.Spread * Warp(first + (j * step)));
        }

        var knots = profile.Evidence.Knots;
        knots.CopyTo(_points);
        Count = knots.Length;
        Include(profile.Playable(profile.Start));
        Include(profile.Playable(centre));
        for (int j = 0; j < Cells; j++)
        {
            Centres[j] = (Edges[j] + Edges[j + 1]) / 2;
            double x = profile.Playable(j == 0 ? profile.Min : j == Cells - 1 ? profile.Max : Centres[j]);
            if (x == profile.Min || x == profile.Max
                || Math.Abs(x - knots[Nearest(knots, x)]) > KnotReach * Math.Abs(x - centre))
            {
                Include(x);
            }
        }

        Anchor = Nearest(centre);
        double lowest = Math.Min(TensorPrimitives.Min<double>(profile.Sides), centre);
        double highest = Math.Max(TensorPrimitives.Max<double>(profile.Sides), centre);
        double stride = Stride * (highest - lowest);
        Trusted = (
            Math.Max(Math.Min(Nearest(lowest - stride), Nearest(lowest) - 1), 0),
            Math.Min(Math.Max(Nearest(highest + stride), Nearest(highest) + 1), Count - 1));
        _knotCount = knots.Length;
        for (int i = 0; i < knots.Length; i++)
        {
            _knots[i] = Points.IndexOf(knots[i]);
        }
    }

    public int Nearest(double x) => Nearest(Points, x);

    private static int Nearest(ReadOnlySpan<double> points, double x)
    {
        var position = Position.Find(points, x);
        return position.Index + (position.Share > 0.5 ? 1 : 0);
    }

    private static double Warp(double v) => Math.Sinh(3 * Math.Sinh(v / 3));

    private static double Unwarp(double distance) => 3 * Math.Asinh(Math.Asinh(distance) / 3);

    private void Include(double x)
    {
        int at = ~Points.BinarySearch(x);
        if (at >= 0)
        {
            Array.Copy(_points, at, _points, at + 1, Count++ - at);
            _points[at] = x;
        }
    }
}
