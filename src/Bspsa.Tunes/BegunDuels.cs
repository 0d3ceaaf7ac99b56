using Bspsa.Protocol;

namespace Bspsa.Tunes;

/// <summary>
/// The values of the held duels that have some results and may get more, so that a restart keeps them.
/// </summary>
/// <param name="firstPairs">From a snapshot.</param>
/// <param name="spec">Its hold never changes.</param>
internal sealed class BegunDuels(IEnumerable<PairPlayed> firstPairs, TuneSpec spec)
{
    private readonly SortedDictionary<long, PairPlayed> _firstPairs =
        new(firstPairs.ToDictionary(pair => spec.DuelOf(pair.Ticket)));

    public IEnumerable<PairPlayed> FirstPairs => _firstPairs.Values;

    /// <summary>With only its ticket, its values and their kind. Null if the duel has no result.</summary>
    public PairPlayed? FirstPairOf(long duel) => _firstPairs.GetValueOrDefault(duel);

    /// <summary>Every ticket up to <paramref name="doneThrough"/> is now done.</summary>
    public void Note(PairPlayed pair, long doneThrough)
    {
        if (spec.PairsPerDuel == 1)
        {
            return;
        }

        var values = new PairPlayed { Ticket = pair.Ticket, Plus = pair.Plus, Minus = pair.Minus, Kind = pair.Kind };
        _firstPairs.TryAdd(spec.DuelOf(pair.Ticket), values);
        var firstOpen = spec.DuelOf(doneThrough + 1);
        foreach (var finished in _firstPairs.Keys.TakeWhile(duel => duel < firstOpen).ToList())
        {
            _firstPairs.Remove(finished);
        }
    }
}
