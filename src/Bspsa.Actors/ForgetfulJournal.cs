using System.Collections.Immutable;
using Akka.Actor;
using Akka.Persistence;
using Akka.Persistence.Journal;
using Bspsa.Storage;

namespace Bspsa.Actors;

/// <summary>Accepts every event and keeps none, for a match that is not meant to be resumed.</summary>
internal sealed class ForgetfulJournal : AsyncWriteJournal
{
    public static ITuneJournal Access { get; } = new NothingStored();

    public override Task ReplayMessagesAsync(
        IActorContext context,
        string persistenceId,
        long fromSequenceNr,
        long toSequenceNr,
        long max,
        Action<IPersistentRepresentation> recoveryCallback) => Task.CompletedTask;

    public override Task<long> ReadHighestSequenceNrAsync(
        string persistenceId, long fromSequenceNr, CancellationToken cancellationToken) => Task.FromResult(0L);

    protected override Task<IImmutableList<Exception?>?> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages, CancellationToken cancellationToken) =>
        Task.FromResult<IImmutableList<Exception?>?>(null);

    protected override Task DeleteMessagesToAsync(
        string persistenceId, long toSequenceNr, CancellationToken cancellationToken) => Task.CompletedTask;

    private sealed class NothingStored : ITuneJournal
    {
        public long PrepareToWrite(long through) => 0;

        public StoreException Explain(Exception cause) => new(cause.Message, cause);
    }
}
