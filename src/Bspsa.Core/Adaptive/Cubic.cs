namespace Bspsa.Core.Adaptive;

/// <summary>
/// Equation 2: the loss g d + h d²/2 + k d³/6, or any other vector with one number for each of its terms.
/// </summary>
internal readonly record struct Cubic(double G, double H, double K)
{
    public static Cubic OnlyG => new(1, 0, 0);

    public static Cubic OnlyH => new(0, 1, 0);

    public static Cubic OnlyK => new(0, 0, 1);

    /// <summary>What g, h and k are multiplied by at d.</summary>
    public static Cubic Basis(double d) => new(d, d * d / 2, d * d * d * (1.0 / 6));

    public static Cubic operator +(Cubic a, Cubic b) => new(a.G + b.G, a.H + b.H, a.K + b.K);

    public static Cubic operator -(Cubic a, Cubic b) => new(a.G - b.G, a.H - b.H, a.K - b.K);

    public static Cubic operator *(double x, Cubic a) => new(x * a.G, x * a.H, x * a.K);

    public double Dot(Cubic other) => (G * other.G) + (H * other.H) + (K * other.K);

    /// <summary>this · otherᵀ.</summary>
    public Matrix3 Outer(Cubic other) => new(G * other, H * other, K * other);
}
