namespace Bspsa.Core.Adaptive;

/// <summary>The loss g z + h z²/2 + k z³/6, or any other vector with one number for each of its terms.</summary>
internal readonly record struct Cubic(double G, double H, double K)
{
    /// <summary>What g, h and k are multiplied by at z.</summary>
    public static Cubic Terms(double z) => new(z, z * z / 2, z * z * z * (1.0 / 6));

    public static Cubic operator +(Cubic a, Cubic b) => new(a.G + b.G, a.H + b.H, a.K + b.K);

    public static Cubic operator -(Cubic a, Cubic b) => new(a.G - b.G, a.H - b.H, a.K - b.K);

    public static Cubic operator *(double x, Cubic a) => new(x * a.G, x * a.H, x * a.K);

    public double Dot(Cubic other) => (G * other.G) + (H * other.H) + (K * other.K);

    public Square Outer(Cubic other) => new(G * other, H * other, K * other);
}

/// <summary>A 3 × 3 matrix, by its rows. MathNet's would be allocated for each parameter of each pair.</summary>
internal readonly record struct Square(Cubic G, Cubic H, Cubic K)
{
    public Square Transposed => new(new(G.G, H.G, K.G), new(G.H, H.H, K.H), new(G.K, H.K, K.K));

    /// <summary>Turns a cubic about 0 into the same cubic about z.</summary>
    public static Square Shift(double z) => new(new(1, z, z * z / 2), new(0, 1, z), new(0, 0, 1));

    public static Square operator +(Square a, Square b) => new(a.G + b.G, a.H + b.H, a.K + b.K);

    public static Square operator *(double x, Square a) => new(x * a.G, x * a.H, x * a.K);

    public static Cubic operator *(Square a, Cubic v) => new(a.G.Dot(v), a.H.Dot(v), a.K.Dot(v));

    /// <summary>A · this · Aᵀ, of a symmetric matrix.</summary>
    public Square Between(Square a) => new(a * (this * a.G), a * (this * a.H), a * (this * a.K));

    /// <summary>vᵀ · this · v, of a matrix that only rounding can make negative.</summary>
    public double Along(Cubic v) => Math.Max(v.Dot(this * v), 0);
}

/// <summary>What the games say of one parameter: its cubic θ has the log-likelihood bᵀθ − ½ θᵀMθ.</summary>
internal readonly record struct Evidence(Square M, Cubic B)
{
    /// <summary>That the loss along v was found to be score/weight.</summary>
    public static Evidence Of(Cubic v, double weight, double score) => new((weight * v).Outer(v), score * v);

    public static Evidence operator +(Evidence a, Evidence b) => new(a.M + b.M, a.B + b.B);

    public static Evidence operator *(double x, Evidence a) => new(x * a.M, x * a.B);

    /// <summary>The same evidence about θ′, where θ = A θ′.</summary>
    public Evidence Under(Square a) => new(M.Between(a.Transposed), a.Transposed * B);

    /// <summary>What is left once the slope is taken to be unknown again.</summary>
    public Evidence WithoutSlope() => M.G.G > 0 ? this + Of(M.G, -1 / M.G.G, -B.G / M.G.G) : this;
}
