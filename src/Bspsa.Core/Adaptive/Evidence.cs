namespace Bspsa.Core.Adaptive;

/// <summary>
/// What the games say of one parameter, as equation 5 adds it up: its cubic θ has the log-likelihood bᵀθ − ½ θᵀMθ.
/// That is 0 for a parameter that does nothing.
/// </summary>
internal readonly record struct Evidence(Matrix3 M, Cubic B)
{
    /// <summary>That the loss along v was found to be score/weight.</summary>
    public static Evidence Of(Cubic v, double weight, double score) => new((weight * v).Outer(v), score * v);

    public static Evidence operator +(Evidence a, Evidence b) => new(a.M + b.M, a.B + b.B);

    public static Evidence operator *(double x, Evidence a) => new(x * a.M, x * a.B);

    /// <summary>The same evidence about θ′, where θ = A θ′.</summary>
    public Evidence Substituting(Matrix3 a) => new(M.Transformed(a.Transposed), a.Transposed * B);

    /// <summary>What is left once the slope is taken to be unknown again.</summary>
    public Evidence WithoutSlope()
    {
        double slopePrecision = M.G.G;
        return slopePrecision > 0 ? this + Of(M.G, -1 / slopePrecision, -B.G / slopePrecision) : this;
    }
}
