namespace Bspsa.Core;

/// <summary>How results are turned into better values.</summary>
public enum Method
{
    /// <summary>The paper's Gaussian posterior with a full covariance: O(n²) a pair.</summary>
    Bspsa,

    /// <summary>BSPSA with the diagonal of the covariance alone: O(n) a pair.</summary>
    Bspsas,

    /// <summary>Classic SPSA, as fishtest and OpenBench run it.</summary>
    Spsa,

    /// <summary>BSPSA that learns each parameter's curvature and perturbation size as it goes.</summary>
    Adaptive,
}
