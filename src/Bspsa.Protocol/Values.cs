namespace Bspsa.Protocol;

internal sealed partial class Values
{
    private const double LargestExactWhole = 1L << 53;

    public static Values Of(double[] values)
    {
        var packed = new Values();
        if (Array.TrueForAll(values, value => double.IsInteger(value) && Math.Abs(value) <= LargestExactWhole))
        {
            packed.Whole.AddRange(Array.ConvertAll(values, value => (long)value));
        }
        else
        {
            packed.Real.AddRange(values);
        }

        return packed;
    }

    public double[] ToArray()
    {
        if (Real.Count > 0)
        {
            return [.. Real];
        }

        var values = new double[Whole.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Whole[i];
        }

        return values;
    }
}
