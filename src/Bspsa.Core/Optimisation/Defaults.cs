namespace Bspsa.Core.Optimisation;

/// <summary>What each method takes for a setting that a parameter does not give.</summary>
internal static class Defaults
{
    // s₁ and BSPSA's c_end are each the lesser of a share of the range and a share of σ.
    private const double S1OverRange = 0.25;
    private const double S1OverSigma = 0.5;
    private const double CEndOverRange = 0.125;
    private const double CEndOverSigma = 0.25;

    // As a Stockfish TUNE build prints them for fishtest.
    private const double RangeOverSpsaCEnd = 20;
    private const double SpsaREnd = 0.002;

    /// <summary>σ. Too large a guess costs a little noise; too small a one stalls the tune.</summary>
    public static double Sigma(Parameter parameter) => parameter.Sigma ?? Range(parameter);

    public static double S1(Parameter parameter) =>
        parameter.S1 ?? Math.Min(S1OverRange * Range(parameter), S1OverSigma * Sigma(parameter));

    public static double BspsaCEnd(Parameter parameter) =>
        parameter.CEnd ?? Math.Min(CEndOverRange * Range(parameter), CEndOverSigma * Sigma(parameter));

    public static double SpsaCEnd(Parameter parameter) => parameter.CEnd ?? (Range(parameter) / RangeOverSpsaCEnd);

    public static double REnd(Parameter parameter) => parameter.REnd ?? SpsaREnd;

    private static double Range(Parameter parameter) => parameter.Max - parameter.Min;
}
