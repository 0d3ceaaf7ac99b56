using System.Numerics.Tensors;
using Bspsa.Core.Experiments;

namespace Bspsa.Simulation;

/// <summary>Plays an experiment's pairs on a landscape that has been moved by <paramref name="shift"/>.</summary>
internal sealed class Arena(Landscape landscape, ulong seed, double shift = 0)
{
    // A held duel is proposed so many duels before it is played, as if it had to be built.
    private const int HeldDuelsAhead = 2;

    private readonly double[] _unshifted = new double[landscape.Parameters.Count];

    /// <summary>Hears how many results the experiment has had.</summary>
    public Action<long>? AfterPair { get; set; }

    /// <summary>As the experiment was told.</summary>
    public int PairsPerDuel { get; init; } = 1;

    public double Loss(ReadOnlySpan<double> values) => landscape.Loss(shift == 0 ? values : Unshifted(values));

    public ReadOnlySpan<double> Unshifted(ReadOnlySpan<double> values)
    {
        TensorPrimitives.Subtract(values, shift, _unshifted);
        return _unshifted;
    }

    /// <summary>The result of one pair.</summary>
    public double Judge(ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, ref Draws draws) =>
        landscape.Referee(Loss(minus) - Loss(plus), ref draws);

    /// <summary>Each result arrives <paramref name="inFlight"/> tickets after its own.</summary>
    public void Play(IExperiment experiment, long pairs, int inFlight = 1, CancellationToken cancellation = default)
    {
        long duels = DuelSchedule.DuelOf(pairs, PairsPerDuel);
        int ahead = PairsPerDuel > 1 ? HeldDuelsAhead : 0;
        long duelsInFlight = DuelSchedule.DuelOf(inFlight, PairsPerDuel) + ahead;
        var waiting = new ProposedDuel[Math.Min(duelsInFlight, duels)];
        for (int slot = 0; slot < waiting.Length; slot++)
        {
            waiting[slot] = new ProposedDuel(landscape.Parameters.Count);
            Propose(experiment, duel: slot + 1, waiting[slot]);
        }

        var draws = new Draws(seed, DrawPurpose.Game, 0);
        for (long duel = 1; duel <= duels; duel++)
        {
            var next = waiting[(duel - 1) % waiting.Length];
            double lead = Loss(next.Minus) - Loss(next.Plus);
            long lastTicket = Math.Min(duel * PairsPerDuel, pairs);
            for (long ticket = DuelSchedule.FirstTicketOf(duel, PairsPerDuel); ticket <= lastTicket; ticket++)
            {
                cancellation.ThrowIfCancellationRequested();
                experiment.Observe(ticket, next.Kind, next.Plus, next.Minus, landscape.Referee(lead, ref draws));
                AfterPair?.Invoke(ticket);
            }

            if (duel + waiting.Length <= duels)
            {
                Propose(experiment, duel + waiting.Length, next);
            }
        }
    }

    private void Propose(IExperiment experiment, long duel, ProposedDuel into) =>
        into.Kind = experiment.Propose(DuelSchedule.FirstTicketOf(duel, PairsPerDuel), into.Plus, into.Minus);

    private sealed class ProposedDuel(int parameters)
    {
        public PairKind Kind { get; set; }

        public double[] Plus { get; } = new double[parameters];

        public double[] Minus { get; } = new double[parameters];
    }
}
