using Akka.Actor;
using Bspsa.Chess.Openings;
using Bspsa.Core.Experiments;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tuning;

/// <summary>Keeps every worker's slots filled with tickets drawn from the posterior as it is now.</summary>
internal sealed class TicketIssuer(TuneState tune)
{
    /// <summary>
    /// After this many impossible results a worker gets no more tickets, or it could hold one for ever.
    /// </summary>
    public const int MostRefusals = 10;

    private const int DrawnBits = 64;

    /// <summary>For a judge. Any language's JSON parser and random generator take so many whole.</summary>
    private const int SeedBits = 31;

    private readonly Dictionary<string, int> _refusals = [];
    private readonly Leases _leases = new(tune);
    private readonly DrawnDuels _duels = new(tune);
    private readonly Dictionary<string, IActorRef> _pools = [];
    private IOpenings? _openings;

    /// <summary>Every worker is trusted again. A new spec lifts the limit that a budget of time had set.</summary>
    public void Renew(IOpenings? openings, bool hasNewSpec)
    {
        _openings = openings;
        _refusals.Clear();
        if (hasNewSpec)
        {
            _leases.Limit(long.MaxValue);
        }
    }

    public void Serve(RequestTickets request, IActorRef pool)
    {
        _pools[request.Worker] = pool;
        _leases.Renew(request.Worker, request.Slots, request.Held);
        Refill(request.Worker);
    }

    public void Acknowledge(RecordPair result, IActorRef pool)
    {
        pool.Tell(new PairRecorded { Tune = tune.Id, Ticket = result.Pair.Ticket }, ActorRefs.NoSender);
        _leases.Release(result.Worker, result.Pair.Ticket);
        Refill(result.Worker);
    }

    public void Refuse(RecordPair result, IActorRef pool)
    {
        _refusals[result.Worker] = _refusals.GetValueOrDefault(result.Worker) + 1;
        Acknowledge(result, pool);
    }

    public long Limit(long pairs) => _leases.Limit(pairs);

    public void Forget(string worker)
    {
        _leases.Forget(worker);
        _pools.Remove(worker);
    }

    private void Refill(string worker)
    {
        var isTrusted = _refusals.GetValueOrDefault(worker) < MostRefusals;
        while (isTrusted && tune.WantsGames && _leases.Issue(worker) is { } number)
        {
            _pools[worker].Tell(Draw(number), ActorRefs.NoSender);
        }
    }

    private Ticket Draw(long number)
    {
        var spec = tune.Spec;
        var ticket = new Ticket(_duels.For(number)) { Tune = tune.Id, Number = number };
        var position = spec.OpeningsUsed + number - 1;
        if (_openings?.Pick(spec.Seed, position) is { } opening)
        {
            ticket.Fen = opening.Fen;
            ticket.Moves.AddRange(opening.Moves);
        }
        else
        {
            var bits = new Draws(spec.Seed, DrawPurpose.Judge, position).NextBits();
            ticket.Seed = (long)(bits >> (DrawnBits - SeedBits));
        }

        return ticket;
    }
}
