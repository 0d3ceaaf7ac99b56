namespace Bspsa.Core.Adaptive;

/// <summary>A 3 × 3 matrix, by its rows. MathNet's would be allocated for each parameter of each pair.</summary>
internal readonly record struct Matrix3(Cubic G, Cubic H, Cubic K)
{
    public Matrix3 Transposed => new(new(G.G, H.G, K.G), new(G.H, H.H, K.H), new(G.K, H.K, K.K));

    /// <summary>Turns a cubic about 0 into the same cubic about z.</summary>
    public static Matrix3 Shift(double z) => new(new(1, z, z * z / 2), new(0, 1, z), new(0, 0, 1));

    /// <summary>Turns a cubic in r z into the same cubic in z.</summary>
    public static Matrix3 Stretch(double r) => new(new(r, 0, 0), new(0, r * r, 0), new(0, 0, r * r * r));

    public static Matrix3 operator +(Matrix3 a, Matrix3 b) => new(a.G + b.G, a.H + b.H, a.K + b.K);

    public static Matrix3 operator *(double x, Matrix3 a) => new(x * a.G, x * a.H, x * a.K);

    public static Cubic operator *(Matrix3 a, Cubic v) => new(a.G.Dot(v), a.H.Dot(v), a.K.Dot(v));

    /// <summary>A · this · Aᵀ, of a symmetric matrix.</summary>
    public Matrix3 Transformed(Matrix3 a) => new(a * (this * a.G), a * (this * a.H), a * (this * a.K));

    /// <summary>vᵀ · this · v, of a matrix that only rounding can make negative.</summary>
    public double Along(Cubic v) => Math.Max(v.Dot(this * v), 0);
}
