namespace Bspsa.Storage;

/// <summary>The store cannot be used. The message is for the user, and says what to do.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Whether waiting is likely to cure it.</summary>
    public bool IsOutage { get; init; }

    /// <summary>Whether another process holds the tune.</summary>
    public bool IsTaken { get; init; }
}
