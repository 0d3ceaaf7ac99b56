namespace Bspsa.Matches.Checking;

/// <summary>What a check found.</summary>
/// <param name="IsDeterministic">Whether two new processes search alike. If not, only failures can be told.</param>
/// <param name="NeedsRestart">Whether a running engine took some value otherwise than a new process.</param>
/// <param name="Depth">Of the deepest search.</param>
/// <param name="Parameters">In the order given.</param>
internal sealed record CheckReport(
    bool IsDeterministic, bool NeedsRestart, int Depth, IReadOnlyList<ParameterReport> Parameters);

/// <summary>What a check found of one parameter.</summary>
internal sealed class ParameterReport(TunedOption option)
{
    public TunedOption Option { get; } = option;

    /// <summary>Whether some value of it changed a search. Null if that was not, or could not be, judged.</summary>
    public bool? Acts { get; set; }

    public bool NeedsRestart { get; set; }

    /// <summary>The values at which the engine failed, and how.</summary>
    public SortedDictionary<double, Fault> Failures { get; } = [];
}
