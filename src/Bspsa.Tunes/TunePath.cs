using Bspsa.Core.Experiments;
using Bspsa.Protocol;

namespace Bspsa.Tunes;

/// <summary>
/// How belief has moved, at evenly spaced pairs. The spacing doubles as needed, so its size is bounded.
/// </summary>
internal sealed class TunePath(IEnumerable<PathPoint> points)
{
    private const int MostPoints = 128;

    private readonly List<PathPoint> _points = [.. points];

    public IReadOnlyList<PathPoint> Points => _points;

    private long Spacing => _points.Count < 2 ? 1 : _points[1].Pairs;

    public static PathPoint PointOf(long pairs, Findings findings)
    {
        var point = new PathPoint { Pairs = pairs };
        var hasIntervals = findings.Parameters.Any(parameter => parameter.Optimum is not null);
        foreach (var parameter in findings.Parameters)
        {
            point.Values.Add((float)parameter.Value);
            if (hasIntervals)
            {
                // A choice has no interval, even where the numbers do.
                point.Lows.Add((float)(parameter.Optimum?.Low ?? parameter.Value));
                point.Highs.Add((float)(parameter.Optimum?.High ?? parameter.Value));
            }
        }

        if (findings.Gain is { } gain)
        {
            point.Gain.AddRange([(float)gain.Value, (float)gain.Low, (float)gain.High]);
        }

        return point;
    }

    /// <summary>Whether no point is missing up to so many pairs.</summary>
    public bool Reaches(long pairs) => _points is [{ Pairs: 0 }, ..] && _points[^1].Pairs + Spacing > pairs;

    public void Follow(long pairs, Func<PathPoint> now)
    {
        if (pairs % Spacing != 0)
        {
            return;
        }

        _points.Add(now());
        if (_points.Count > MostPoints)
        {
            var wider = 2 * Spacing;
            _points.RemoveAll(point => point.Pairs % wider != 0);
        }
    }
}
