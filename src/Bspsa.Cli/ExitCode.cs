namespace Bspsa.Cli;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadInput = 2,
    Interrupted = 130,
    Terminated = 143,
}

/// <summary>Something went wrong after work had begun. The message is for the user.</summary>
internal sealed class RunFailedException(string message, Exception? cause = null) : Exception(message, cause);
