using Akka.Actor;
using Bspsa.Actors.Tuning;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Tests;

/// <summary>A supervised posterior with no queue above it.</summary>
internal sealed class TuneHandle : IAsyncDisposable
{
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TuneHandle(ActorSystem system, TuneCreated creation, ITuneJournal journal, ILogger log)
    {
        var supervisor = Props.Create(() => new PosteriorSupervisor(creation, journal, log));
        (Id, Actor) = (creation.Id, system.ActorOf(Props.Create(() => new Parent(supervisor, _stopped))));
    }

    public string Id { get; }

    public IActorRef Actor { get; }

    /// <summary>It fails with the reason, if the supervisor gives up.</summary>
    public Task Stopped => _stopped.Task;

    /// <summary>The status once the amendment, if any, and all that was sent before are journalled.</summary>
    public async Task<TuneStatus> AskAsync(Amend? amend = null)
    {
        var limit = Task.Delay(TimeSpan.FromMinutes(2));
        List<Task<TuneStatus>> answers = [];
        while (!answers.Exists(answer => answer.IsCompletedSuccessfully) && !limit.IsCompleted)
        {
            // A posterior that has yet to open hears nothing.
            Actor.Tell(amend ?? (object)"nothing", ActorRefs.NoSender);
            answers.Add(Actor.Ask<TuneStatus>(new GetStatus(), Timeout.InfiniteTimeSpan));
            await await Task.WhenAny(answers[^1], Stopped, Task.Delay(100));
        }

        return await answers.First(answer => answer.IsCompletedSuccessfully);
    }

    public async ValueTask DisposeAsync() => await Actor.GracefulStop(TimeSpan.FromMinutes(2));

    private sealed class Parent(Props supervisor, TaskCompletionSource stopped) : UntypedActor
    {
        private readonly IActorRef _child = Context.ActorOf(supervisor);

        protected override void OnReceive(object message)
        {
            if (message is not (Published or StoreException))
            {
                _child.Forward(message);
            }
        }

        protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(cause =>
        {
            stopped.TrySetException(cause);
            return Directive.Stop;
        });
    }
}
