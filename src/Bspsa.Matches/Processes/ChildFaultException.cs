namespace Bspsa.Matches.Processes;

/// <summary>A child misbehaved. The message completes the sentence "the engine …".</summary>
internal sealed class ChildFaultException(FaultKind kind, string message, string errorTail = "") : Exception(message)
{
    public FaultKind Kind { get; } = kind;

    /// <summary>Lines for the end of a report: the end of its stderr, if it wrote any.</summary>
    public string Evidence { get; } = errorTail.Length == 0
        ? ""
        : "\n  stderr:\n    " + errorTail.ReplaceLineEndings("\n    ");
}
