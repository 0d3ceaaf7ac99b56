using System.Numerics;
using System.Runtime.InteropServices;

namespace Bspsa.FirstRelease;

internal static class Lanes
{
    /// <summary>The most floats that a vector holds on any machine. Lengths must be multiples of it.</summary>
    public const int Most = 16;

    public static Span<Vector<float>> Of(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);
}
