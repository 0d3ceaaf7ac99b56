namespace Bspsa.Builds.Applying;

/// <summary>An edit could not be taken back. The message names each file that still has the new values.</summary>
internal sealed class SourceLeftChangedException(string message) : IOException(message);
