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

    /// <summary>The lowest free ticket, if the worker has a free slot.</summary>
    public long? Issue(string worker)
    {
        if (!_holders.TryGetValue(worker, out var holder) || holder.Tickets.Count >= holder.Slots)
        {
            return null;
        }

        while (_returned.Count > 0 || _highestIssued < Math.Min(tune.Spec.Pairs, _limit))
        {
            var ticket = _returned.Count > 0 ? _returned.Min : ++_highestIssued;
            _returned.Remove(ticket);
            if (ticket > Math.Min(tune.Spec.Pairs, _limit))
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
