using Bspsa.Core.Experiments;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Reports.Documents;

/// <summary>
/// How belief has moved. Every series has one value for each of <c>Pairs</c>, the last being the present.
/// </summary>
internal sealed record PathsDocument(long[] Pairs, Series? Gain, IReadOnlyList<Series> Parameters)
{
    /// <summary>For a sequential test.</summary>
    public Series? Llr { get; init; }

    /// <summary>The paths of the parameters at the given places in the tune's list.</summary>
    public static PathsDocument Of(TuneStatus status, IEnumerable<int> parameters)
    {
        var earlier = status.Path.Where(point => point.Pairs < status.PairsDone).ToList();
        if (status.Findings is null)
        {
            return status.Match?.Llr is not { } llr
                ? new PathsDocument([], null, [])
                : new PathsDocument([.. earlier.Select(point => point.Pairs), status.PairsDone], null, [])
                {
                    Llr = new Series("LLR", [.. earlier.Select(point => point.Llr), (float)llr], null, null),
                };
        }

        PathPoint[] points = [.. earlier, TunePath.PointOf(status.PairsDone, status.Findings)];
        float[] Column(Func<PathPoint, float> read) => Array.ConvertAll(points, point => read(point));
        var hasIntervals = points.All(point => point.Lows.Count == point.Values.Count);
        return new PathsDocument(
            Array.ConvertAll(points, point => point.Pairs),
            points[^1].Gain.Count > 0
                ? new Series(
                    "gain",
                    Column(point => point.Gain.ElementAtOrDefault(0)),
                    Column(point => point.Gain.ElementAtOrDefault(1)),
                    Column(point => point.Gain.ElementAtOrDefault(2)))
                : null,
            [
                .. parameters.Select(i => new Series(
                    status.Spec.Parameters[i].Name,
                    Column(point => point.Values[i]),
                    hasIntervals ? Column(point => point.Lows[i]) : null,
                    hasIntervals ? Column(point => point.Highs[i]) : null)
                {
                    Curve = CurveDocument.Of(status.Findings.Parameters[i].Curve),
                }),
            ]);
    }
}

/// <summary>A path, with its 95% band where the method has one.</summary>
internal sealed record Series(string Name, float[] Value, float[]? Low, float[]? High)
{
    /// <summary>For a parameter, where the method learns one.</summary>
    public CurveDocument? Curve { get; init; }
}

/// <summary>The Elo of each value against the best one, with its 95% band.</summary>
internal sealed record CurveDocument(double[] At, float[] Elo, float[] Low, float[] High)
{
    public static CurveDocument? Of(IReadOnlyList<CurvePoint> points) => points.Count < 2 ? null : new(
        [.. points.Select(point => point.Value)],
        [.. points.Select(point => (float)point.Elo.Value)],
        [.. points.Select(point => (float)point.Elo.Low)],
        [.. points.Select(point => (float)point.Elo.High)]);
}
