using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tuning;

/// <summary>
/// Which worker holds which ticket. None of this is journalled: workers say every second what they hold, and a ticket
/// that nobody holds is issued again under the same number, so lost work never advances the schedule.
/// </summary>
internal sealed class Leases(TuneState tune)
{
    private readonly Dictionary<string, Holder> _holders = [];
    private readonly Dictionary<long, int> _holdersOfTicket = [];
    private readonly SortedSet<long> _returned = [];
    private long _highestIssued = tune.DoneThrough;

    /// <summary>No ticket above this is issued, whatever the journal says so far.</summary>
    private long _limit = long.MaxValue;

    private long LastTicket => Math.Min(tune.Spec.Pairs, _limit);

    /// <summary>Lowers or raises the limit, but not below a ticket that is out or done. Returns what it is.</summary>
    public long Limit(long pairs)
    {
        _limit = _holdersOfTicket.Keys.Append(tune.LastDone).Append(pairs).Max();
        return _limit;
    }

    public void Renew(string worker, int slots, IEnumerable<long> held)
    {
        if (!_holders.TryGetValue(worker, out var holder))
        {
            holder = new Holder();
            _holders[worker] = holder;
        }

        holder.Slots = Math.Min(slots, Slots.Most);
        var confirmed = held.Where(tune.Needs).ToHashSet();

        // A ticket can cross one request on its way, so it must be missing from two.
        foreach (var ticket in holder.Unconfirmed.Where(ticket => !confirmed.Contains(ticket)).ToArray())
        {
            Release(worker, ticket);
        }

        holder.Unconfirmed = [.. holder.Tickets.Except(confirmed)];
        foreach (var ticket in confirmed)
        {
            Hold(holder, ticket);
        }
    }

    /// <summary>The next free ticket, if the worker has a free slot.</summary>
    public long? Issue(string worker)
    {
        if (!_holders.TryGetValue(worker, out var holder) || holder.Tickets.Count >= holder.Slots)
        {
            return null;
        }

        while (NextFor(holder) is { } ticket)
        {
            _returned.Remove(ticket);
            if (ticket > LastTicket)
            {
                // It is issued in its turn, if the budget grows again.
                _highestIssued = Math.Min(_highestIssued, ticket - 1);
            }
            else if (tune.Needs(ticket) && !_holdersOfTicket.ContainsKey(ticket))
            {
                Hold(holder, ticket);
                return ticket;
            }
        }

        return null;
    }

    public void Release(string worker, long ticket)
    {
        if (!_holders.TryGetValue(worker, out var holder) || !holder.Tickets.Remove(ticket))
        {
            return;
        }

        holder.Unconfirmed.Remove(ticket);
        _holdersOfTicket[ticket]--;
        if (_holdersOfTicket[ticket] == 0)
        {
            _holdersOfTicket.Remove(ticket);
            if (tune.Needs(ticket))
            {
                _returned.Add(ticket);
            }
        }
    }

    public void Forget(string worker)
    {
        foreach (var ticket in _holders.GetValueOrDefault(worker)?.Tickets.ToList() ?? [])
        {
            Release(worker, ticket);
        }

        _holders.Remove(worker);
    }

    /// <summary>
    /// The lowest. But each worker that plays a held duel must build it, so a worker keeps to its own duels, and joins
    /// another's only when there is no new one left.
    /// </summary>
    private long? NextFor(Holder holder)
    {
        if (tune.Spec.PairsPerDuel == 1)
        {
            return FirstReturned(_ => true) ?? OpenNextDuel();
        }

        var own = holder.Tickets.Select(tune.Spec.DuelOf).ToHashSet();
        var taken = _holdersOfTicket.Keys.Select(tune.Spec.DuelOf).ToHashSet();
        return FirstReturned(own.Contains)
            ?? FirstReturned(duel => !taken.Contains(duel))
            ?? OpenNextDuel()
            ?? FirstReturned(_ => true);
    }

    private long? FirstReturned(Func<long, bool> isWantedDuel) =>
        _returned.Where(ticket => isWantedDuel(tune.Spec.DuelOf(ticket))).Cast<long?>().FirstOrDefault();

    /// <summary>Returns its first ticket. Its others wait among those that were returned.</summary>
    private long? OpenNextDuel()
    {
        if (_highestIssued >= LastTicket)
        {
            return null;
        }

        var first = _highestIssued + 1;
        _highestIssued = Math.Min(LastTicket, tune.Spec.DuelOf(first) * tune.Spec.PairsPerDuel);
        for (var ticket = first + 1; ticket <= _highestIssued; ticket++)
        {
            _returned.Add(ticket);
        }

        return first;
    }

    private void Hold(Holder holder, long ticket)
    {
        if (holder.Tickets.Add(ticket))
        {
            _holdersOfTicket[ticket] = _holdersOfTicket.GetValueOrDefault(ticket) + 1;
        }
    }

    private sealed class Holder
    {
        public HashSet<long> Tickets { get; } = [];

        public HashSet<long> Unconfirmed { get; set; } = [];

        public int Slots { get; set; }
    }
}
