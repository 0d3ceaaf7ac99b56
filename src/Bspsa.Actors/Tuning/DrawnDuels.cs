using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tuning;

/// <summary>
/// The values of each ticket. Those of a held duel are drawn once. None is journalled until it has been played, so a
/// duel with no result yet may be drawn afresh after a restart.
/// </summary>
internal sealed class DrawnDuels(TuneState tune)
{
    private readonly Dictionary<long, Ticket> _held = [];

    /// <summary>A ticket with only its values and their kind.</summary>
    public Ticket For(long ticket)
    {
        if (tune.Spec.PairsPerDuel == 1)
        {
            return Draw(ticket);
        }

        var duel = tune.Spec.DuelOf(ticket);
        if (tune.BegunDuels.FirstPairOf(duel) is { } played)
        {
            _held.Remove(duel);
            return new Ticket { Plus = played.Plus, Minus = played.Minus, Kind = played.Kind };
        }

        if (!_held.TryGetValue(duel, out var drawn))
        {
            DropFinished();
            drawn = Draw(ticket);
            _held[duel] = drawn;
        }

        return drawn;
    }

    private Ticket Draw(long ticket)
    {
        var plus = new double[tune.Spec.Parameters.Count];
        var minus = new double[tune.Spec.Parameters.Count];
        var kind = tune.Experiment!.Propose(ticket, plus, minus);
        return new Ticket { Plus = Values.Of(plus), Minus = Values.Of(minus), Kind = (int)kind };
    }

    private void DropFinished()
    {
        var firstOpen = tune.Spec.DuelOf(tune.DoneThrough + 1);
        foreach (var duel in _held.Keys.Where(duel => duel < firstOpen).ToList())
        {
            _held.Remove(duel);
        }
    }
}
