using Akka.Actor;
using Bspsa.Chess.Openings;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Tuning;

/// <summary>A tune's actors, for code that is not an actor.</summary>
internal sealed class TuneHandle : IAsyncDisposable
{
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(2);

    public TuneHandle(ActorSystem system, TuneCreated creation, IOpenings? openings, ITuneJournal journal, ILogger log)
    {
        Id = creation.Id;
        Actor = system.ActorOf(Props.Create(() => new TuneSupervisor(creation, openings, journal, Health, log)));
    }

    public string Id { get; }

    public IActorRef Actor { get; }

    public TuneHealth Health { get; } = new();

    /// <summary>Sends one of the tune commands until it is answered, which does no harm: each sets a state.</summary>
    /// <exception cref="StoreException">The journal cannot be written any more.</exception>
    public async Task<TuneStatus> AskAsync(object command, CancellationToken cancellation)
    {
        while (true)
        {
            var answer = Actor.Ask<TuneStatus>(command, AskAgainAfter, cancellation);
            await Task.WhenAny(answer, Health.Stopped.Task);
            if (answer.IsCompletedSuccessfully)
            {
                return await answer;
            }

            cancellation.ThrowIfCancellationRequested();
            if (Health.Stopped.Task.IsCompleted)
            {
                await Health.Stopped.Task;
                throw new OperationCanceledException();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        Actor.Tell(PoisonPill.Instance);

        // Why it stopped is for AskAsync to report.
        await Health.Stopped.Task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
