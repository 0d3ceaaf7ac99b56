using System.ComponentModel;

namespace Bspsa.Matches.Processes;

/// <summary>A child misbehaved. The message completes the sentence "the engine …".</summary>
internal sealed class ChildFaultException(FaultKind kind, string message, string errorTail = "", string outputTail = "")
    : Exception(message)
{
    public FaultKind Kind { get; } = kind;

    /// <summary>Lines for the end of a report: the last that it wrote.</summary>
    public string Evidence { get; } = Section("stdout", outputTail) + Section("stderr", errorTail);

    public static ChildFaultException NotStarted(Launch launch, Win32Exception failure)
    {
        const int NoSuchFile = 2;

        // The system says this of a script's interpreter too, which puzzles whoever can see the script.
        var hint = failure.NativeErrorCode == NoSuchFile && File.Exists(launch.Program)
            ? " (if it is a script, its #! line names a missing program or has a Windows line end)"
            : "";
        return new ChildFaultException(FaultKind.Crash, $"could not be started: {failure.Message}{hint}");
    }

    private static string Section(string stream, string tail) =>
        tail.Length == 0 ? "" : $"\n  {stream}:\n    {tail.ReplaceLineEndings("\n    ")}";
}
