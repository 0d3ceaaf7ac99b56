using Akka.Actor;
using Bspsa.Actors.Dispatching;
using Bspsa.Actors.Tuning;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>
/// A tune whose posterior is running. It passes changes on to the posterior, and passes each status that comes back to
/// the workers and to its subscribers.
/// </summary>
internal sealed class OpenTune
{
    private readonly TuneOffer _offer;
    private readonly string _id;
    private readonly IActorRef _posterior;
    private readonly IActorRef[] _subscribers;
    private readonly List<(Guid Order, OrderDone Answer)> _unanswered = [];

    /// <summary>How the tune is to be. The posterior may not have journalled all of it yet.</summary>
    private Amend _wanted;

    private Job _job;
    private long _generation;

    public OpenTune(IActorContext context, TuneCreated creation, TuneClaim claim, TuneOffer offer, NodeLogs logs)
    {
        var journal = claim.Journal;
        var pgn = claim.Pgn;
        _offer = offer;
        _id = creation.Id;
        _wanted = new Amend(creation.Spec);
        _job = Job.Of(creation.Spec);
        _posterior = context.ActorOf(Props.Create(() => new PosteriorSupervisor(creation, journal, logs.Tunes)));
        _subscribers =
        [
            context.ActorOf(Props.Create(() => new PgnSubscriber(pgn))),
            context.ActorOf(Props.Create(() => new TimeSubscriber(_posterior))),
        ];
    }

    /// <summary>Null until the posterior has opened.</summary>
    public TuneStatus? Latest { get; private set; }

    /// <summary>A budget of time moves its pairs without our asking.</summary>
    public TuneSpec Spec => Latest is null ? _wanted.Spec : _wanted.Spec.Following(Latest.Spec);

    public Phase Phase => _wanted.Phase?.Phase ?? Phase.Active;

    /// <summary>Whether the latest status has every change that was asked for.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Whether it has had anything left to play since it was opened.</summary>
    public bool HasBeenUnfinished { get; private set; }

    public bool IsChild(IActorRef actor) => actor.Equals(_posterior) || _subscribers.Contains(actor);

    public bool IsAnswerToLatest(Published news) => news.AmendId == _wanted.Id;

    public bool IsOffered(long generation) => generation == _generation;

    /// <summary>Plays the plan from now on. Its orders are answered once it is journalled.</summary>
    public void Adopt(TunePlan plan, Attempt attempt)
    {
        var spec = attempt.Later.For(plan.Spec);
        _job = Job.Of(spec);
        _unanswered.AddRange(attempt.Orders.Select(order => (order, new OrderDone(plan, attempt.Before))));
        Renew();
        Want(new Amend(spec, plan.Openings, new PhaseChanged { Phase = attempt.Phase }));
    }

    /// <exception cref="InputException">The amendment is refused.</exception>
    public void Amend(Amendment amendment, Guid order)
    {
        RefuseIfCancelled();
        var spec = amendment.CheckedFor(Spec);
        if (amendment.Phase == Phase.Active)
        {
            Renew();
        }

        _unanswered.Add((order, new OrderDone()));
        Want(new Amend(spec, _wanted.Openings, amendment.PhaseChange ?? _wanted.Phase));
    }

    public void RefuseIfCancelled()
    {
        if (Phase == Phase.Cancelled)
        {
            throw TuneName.Cancelled(_wanted.Spec.Name);
        }
    }

    /// <summary>Takes a status that has every change in it, and tells the workers and the subscribers.</summary>
    public void Follow(TuneStatus status)
    {
        Latest = status;
        IsSettled = true;
        HasBeenUnfinished |= !status.IsFinished;
        var priority = status.IsPlaying ? Math.Max(1, status.Spec.Priority) : 0;
        _offer.Show(new Offer(_id, status.Spec.Name)
        {
            Generation = _generation,
            Priority = priority,
            Job = _job,
            Posterior = _posterior,
        });
        foreach (var subscriber in _subscribers)
        {
            subscriber.Tell(status);
        }
    }

    public void AnswerOrders(Askers askers)
    {
        foreach (var (order, answer) in _unanswered)
        {
            askers.Answer([order], answer);
        }

        _unanswered.Clear();
    }

    /// <summary>With the very last pairs, unless the journal is away.</summary>
    public async Task<TuneStatus?> ReadLastStatusAsync(TimeSpan patience)
    {
        try
        {
            return await _posterior.Ask<TuneStatus>(new GetStatus(), patience);
        }
        catch (AskTimeoutException)
        {
            return Latest;
        }
    }

    /// <summary>Ends once nothing more can be written.</summary>
    public Task StopAsync() =>
        Task.WhenAll(_subscribers.Append(_posterior).Select(actor => actor.GracefulStop(Waits.Endless)));

    /// <summary>A new generation makes the workers that had given up try again.</summary>
    private void Renew() => _generation = Random.Shared.NextInt64(1, long.MaxValue);

    private void Want(Amend amend)
    {
        _wanted = amend;
        IsSettled = false;
        _posterior.Tell(amend);
    }
}
