namespace Bspsa.Storage;

/// <summary>What a tune's supervisor needs to know of the store.</summary>
internal interface ITuneJournal
{
    /// <summary>
    /// Confirms that we hold the tune's lock, and finds its newest undamaged snapshot up to that event, or 0. Blocks.
    /// </summary>
    /// <exception cref="StoreException">We do not, or the journal is damaged.</exception>
    long PrepareToWrite(long through);

    /// <summary>A failure of Akka's journal, in the user's words.</summary>
    StoreException Explain(Exception cause);
}
