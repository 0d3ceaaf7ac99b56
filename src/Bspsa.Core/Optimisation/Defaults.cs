namespace Bspsa.Core.Optimisation;

/// <summary>What each method takes for a setting that a parameter does not give.</summary>
internal static class Defaults
{
    /// <summary>σ. Too large a guess costs a little noise; too small a one stalls the tune.</summary>
    public static double Sigma(Parameter parameter) => parameter.Sigma ?? Range(parameter);

    public static double S1(Parameter parameter) =>
        parameter.S1 ?? Math.Min(Range(parameter) / 4, Sigma(parameter) / 2);

    public static double BspsaCEnd(Parameter parameter) =>
        parameter.CEnd ?? Math.Min(Range(parameter) / 8, Sigma(parameter) / 4);

    /// <summary>As a Stockfish TUNE build prints it for fishtest.</summary>
    public static double SpsaCEnd(Parameter parameter) => parameter.CEnd ?? (Range(parameter) / 20);

    /// <summary>As a Stockfish TUNE build prints it for fishtest.</summary>
    public static double REnd(Parameter parameter) => parameter.REnd ?? 0.002;

    private static double Range(Parameter parameter) => parameter.Max - parameter.Min;
}
