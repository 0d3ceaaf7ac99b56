using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bspsa.FirstRelease;

internal enum ShapeKind
{
    /// <summary>A parabola near the optimum, and steeper on one side further out.</summary>
    Bowl,

    /// <summary>A different parabola on each side.</summary>
    Kink,

    /// <summary>Straight sides.</summary>
    Vee,

    /// <summary>Level far from the optimum.</summary>
    Well,

    /// <summary>A flat bottom and steep walls.</summary>
    Trough,
}

/// <summary>
/// How loss grows with the distance d from the optimum, in units. With t = skew · d/3, kept within ±lean, the lopsided
/// bowl is q = d² (t + √(1 + t²)), and the loss is in proportion to q (1 + flare · q)/√(1 + taper · q + (cap · q)²).
/// </summary>
internal readonly record struct Shape(ShapeKind Kind, double Odds)
{
    /// <summary>A shape's amplitude is its loss at this distance, as a geometric mean of the two sides.</summary>
    private const float Reference = 0.25f;

    // Keeps the powers within a float.
    private const float Farthest = 300;

    // A skew so great that t is at its limit at once.
    private const float Abrupt = 1000;

    public static Shape[] All { get; } =
    [
        new(ShapeKind.Bowl, 12),
        .. Mirrored(new(ShapeKind.Bowl, 10) { Skew = 1.7f }),
        .. Mirrored(new(ShapeKind.Bowl, 8) { Skew = 3.8f }),
        .. Mirrored(new(ShapeKind.Bowl, 3) { Skew = 7.5f }),
        .. Mirrored(new(ShapeKind.Bowl, 1) { Skew = 18 }),
        .. Mirrored(new(ShapeKind.Kink, 2) { Skew = Abrupt, Lean = 0.45f }),
        .. Mirrored(new(ShapeKind.Kink, 1.5) { Skew = Abrupt, Lean = 1.3f }),
        Vee(rounding: 0.12f),
        .. Mirrored(Vee(rounding: 0.12f) with { Skew = 6 }),
        Vee(rounding: 0.002f),
        .. Mirrored(Vee(rounding: 0.002f) with { Skew = Abrupt, Lean = 0.9f }),
        Well(width: 0.3f),
        .. Mirrored(Well(width: 0.3f) with { Skew = 5 }),
        Well(width: 0.15f),
        Well(width: 0.06f),
        new(ShapeKind.Trough, 2) { Flare = 60 },
        .. Mirrored(new(ShapeKind.Trough, 1) { Flare = 60, Skew = 2 }),
    ];

    public float Skew { get; init; }

    public float Lean { get; init; } = float.MaxValue;

    public float Flare { get; init; }

    public float Taper { get; init; }

    public float Cap { get; init; }

    /// <summary>What makes the loss 1 at the reference distance.</summary>
    public float Scale => 1 / MathF.Sqrt(Loss(new(Reference))[0] * Loss(new(-Reference))[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Loss(Vector<float> d)
    {
        var one = Vector<float>.One;
        d = Vector.ClampNative(d, new(-Farthest), new(Farthest));
        var t = Vector.MinNative(Vector.Abs(d * (Skew / 3)), new(Lean));
        var steep = t + Vector.SquareRoot(one + (t * t));
        var q = d * d * Vector.ConditionalSelect(Vector.LessThan(d * Skew, Vector<float>.Zero), one / steep, steep);
        var flared = q * (one + (q * Flare));
        return Taper == 0 ? flared : flared / Vector.SquareRoot(one + (q * Taper) + (q * q * Cap * Cap));
    }

    private static Shape Vee(float rounding) => new(ShapeKind.Vee, 2) { Taper = 1 / (rounding * rounding) };

    private static Shape Well(float width) =>
        new(ShapeKind.Well, 1.5) { Taper = 0.3f / (width * width), Cap = 1 / (width * width) };

    private static Shape[] Mirrored(Shape shape) => [shape, shape with { Skew = -shape.Skew }];
}
