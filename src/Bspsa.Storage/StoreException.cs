using Bspsa.Core;

namespace Bspsa.Storage;

/// <summary>The store cannot be used. The message is for the user, and says what to do.</summary>
internal sealed class StoreException(string message, Exception? cause = null)
    : Exception(Secrets.Redact(message), cause)
{
    /// <summary>Whether waiting is likely to cure it.</summary>
    public bool IsOutage { get; init; }

    /// <summary>Whether its disk has no room, which only the user can cure.</summary>
    public bool IsFull { get; init; }

    /// <summary>Whether another process holds the tune.</summary>
    public bool IsTaken { get; init; }
}
