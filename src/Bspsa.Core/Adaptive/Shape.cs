using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bspsa.Core;

/// <summary>
/// How loss grows with the distance d from the optimum, in units. With t = skew · d/3, the lopsided bowl is
/// q = d² (t + √(1 + t²)), and the loss is in proportion to q (1 + flare · q)/√(1 + taper · q + (cap · q)²).
/// </summary>
internal readonly record struct Shape(float Skew, float Flare, float Taper, float Cap, double Prior)
{
    /// <summary>A shape's amplitude is its loss at this distance, as a geometric mean of the two sides.</summary>
    public const float Reference = 0.25f;

    // Keeps the powers within a float.
    private const float Farthest = 300;

    public static Shape[] All { get; } =
    [
        Bowl(0, 12), Bowl(-1.7f, 10), Bowl(1.7f, 10), Bowl(-3.8f, 8), Bowl(3.8f, 8),
        Bowl(-7.5f, 3), Bowl(7.5f, 3), Bowl(-18, 1), Bowl(18, 1),
        .. Leaning(skew => Vee(skew, rounding: 0.12f), 2.5),
        .. Leaning(skew => Vee(skew, rounding: 0.002f), 1.5),
        .. Leaning(skew => Well(skew, width: 0.25f), 1.5),
        Well(0, width: 0.08f),
        .. Leaning(Trough, 1),
    ];

    /// <summary>What makes the loss 1 at the reference distance.</summary>
    public float Scale => 1 / MathF.Sqrt(Loss(new(Reference))[0] * Loss(new(-Reference))[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Loss(
        Vector<float> d, Vector<float> skew, Vector<float> flare, Vector<float> taper, Vector<float> cap)
    {
        var one = Vector<float>.One;
        d = Vector.ClampNative(d, new(-Farthest), new(Farthest));
        var t = skew * d * (1f / 3);
        var steep = Vector.Abs(t) + Vector.SquareRoot(one + (t * t));
        var q = d * d * Vector.ConditionalSelect(Vector.LessThan(t, Vector<float>.Zero), one / steep, steep);
        return q * (one + (flare * q)) / Vector.SquareRoot(one + (q * (taper + (cap * cap * q))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Loss(Vector<float> d) => Loss(d, new(Skew), new(Flare), new(Taper), new(Cap));

    private static Shape Bowl(float skew, double prior) => new(skew, 0, 0, 0, prior);

    private static Shape Vee(float skew, float rounding) => new(skew, 0, 1 / (rounding * rounding), 0, 1);

    private static Shape Well(float skew, float width) => new(skew, 0, 1 / (width * width), 1 / (width * width), 1);

    private static Shape Trough(float skew) => new(skew / 3, 60, 0, 0, 1);

    private static Shape[] Leaning(Func<float, Shape> shape, double prior) =>
        [shape(0) with { Prior = prior }, shape(-6) with { Prior = prior }, shape(6) with { Prior = prior }];
}
