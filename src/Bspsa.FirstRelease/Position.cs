namespace Bspsa.FirstRelease;

/// <summary>A place among rising points: at one of them, or a share of the way on to the next.</summary>
internal readonly record struct Position(int Index, double Share)
{
    /// <summary>A value beyond the points is put at the end.</summary>
    public static Position Find(ReadOnlySpan<double> points, double x)
    {
        int index = 0;
        for (int i = 1; i < points.Length; i++)
        {
            index += points[i] <= x ? 1 : 0;
        }

        bool isOnPoint = x <= points[index] || index == points.Length - 1;
        return new(index, isOnPoint ? 0 : (x - points[index]) / (points[index + 1] - points[index]));
    }

    /// <summary>Interpolates values given at the points.</summary>
    public double Of(ReadOnlySpan<double> values) =>
        Share == 0 ? values[Index] : double.Lerp(values[Index], values[Index + 1], Share);

    /// <summary>Shares an amount between the points either side.</summary>
    public void Spread(double amount, Span<double> values)
    {
        values[Index] += amount * (1 - Share);
        if (Share != 0)
        {
            values[Index + 1] += amount * Share;
        }
    }
}
