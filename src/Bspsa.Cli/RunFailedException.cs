namespace Bspsa.Cli;

/// <summary>Something went wrong after work had begun. The message is for the user.</summary>
internal sealed class RunFailedException(string message, Exception? cause = null) : Exception(message, cause);
