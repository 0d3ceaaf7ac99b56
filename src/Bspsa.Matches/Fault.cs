namespace Bspsa.Matches;

/// <summary>Stored tunes depend on this order.</summary>
internal enum FaultKind
{
    Crash,
    Hang,
    IllegalMove,
    BadAnswer,
    TimeLoss,
    FailedBuild,
}

/// <summary>Something that a child process did wrong.</summary>
/// <param name="Kind">What it did.</param>
/// <param name="Side">Whose values may be the cause, if anyone's.</param>
/// <param name="Report">For the user: a first line that stands alone, then what is needed to reproduce it.</param>
internal sealed record Fault(FaultKind Kind, Sides Side, string Report)
{
    private const int LongestValues = 20_000;

    public string Summary => Report.Split('\n', 2)[0];

    /// <summary>Thousands of values would make a report too long to send between machines.</summary>
    public static string Abridge(string values) => values.Length <= LongestValues
        ? values
        : $"{values[..LongestValues]}… ({values.Length - LongestValues} more characters)";
}

internal sealed class PairFailedException(Fault fault) : Exception(fault.Report)
{
    public Fault Fault { get; } = fault;
}
