using Bspsa.Core.Experiments;

namespace Bspsa.Core.Adaptive;

/// <summary>A coupling that the games favour, and the probability that it is real.</summary>
internal readonly record struct LikelyCoupling(Coupling Coupling, double Probability);

/// <summary>Terms G d₁ d₂ in the loss. They only widen intervals: steering by them did worse than not.</summary>
internal sealed class Couplings
{
    // It bounds the cost: every two of 35 parameters, or near neighbours among more.
    private const int MostWatched = 600;
    private const int LeastNeighbours = 2;

    // Beforehand, a coupling has a ρ = G/√(h₁h₂) of about this size.
    private const double RhoSd = 0.6;

    // The odds of a coupling, beforehand. The likely case is a base and a slope, which are neighbours.
    private const double OddsOfNeighbours = 0.5;
    private const double OddsOfOthers = 0.05;

    private readonly Couple[] _watched;
    private readonly Sums[] _evidence;

    // Of the pairs since the last review, not yet divided by τ².
    private readonly Sums[] _batch;

    private Couplings(Couple[] watched)
    {
        _watched = watched;
        _evidence = new Sums[watched.Length];
        _batch = new Sums[watched.Length];
    }

    public static Couplings Among(int count)
    {
        bool watchesAll = count * (count - 1) / 2 <= MostWatched;
        int neighbours = watchesAll ? count : Math.Max(MostWatched / count, LeastNeighbours);
        List<Couple> watched = [];
        for (int first = 0; first < count; first++)
        {
            int last = Math.Min(first + neighbours, count - 1);
            for (int second = first + 1; second <= last; second++)
            {
                watched.Add(new Couple(first, second));
            }
        }

        return new Couplings([.. watched]);
    }

    /// <summary>Equation 14: G adds G (a₁Δ₂ + a₂Δ₁) to D, where a is a duel's midpoint and Δ its difference.</summary>
    public void Observe(ReadOnlySpan<PlayedDuel> duels, double slope, double surprise)
    {
        ReadOnlySpan<Couple> watched = _watched;
        var batch = _batch.AsSpan(0, watched.Length);
        for (int k = 0; k < watched.Length; k++)
        {
            ref readonly var first = ref duels[watched[k].First];
            ref readonly var second = ref duels[watched[k].Second];
            double contrast = (first.Midpoint * second.Contrast.G) + (second.Midpoint * first.Contrast.G);
            batch[k].Add(score: surprise * contrast, precision: slope * contrast * contrast);
        }
    }

    public void EndBatch(double weight)
    {
        for (int k = 0; k < _watched.Length; k++)
        {
            _evidence[k].Add(weight * _batch[k].Score, weight * _batch[k].Precision);
        }

        Array.Clear(_batch);
    }

    /// <summary>Those that the games favour.</summary>
    public List<LikelyCoupling> Estimate(Axis[] axes)
    {
        List<LikelyCoupling> likely = [];
        for (int k = 0; k < _watched.Length; k++)
        {
            var (first, second) = _watched[k];
            var sums = _evidence[k];

            // The normal posterior of ρ, and how much likelier the games are with it than without.
            double fullCoupling = Math.Sqrt(axes[first].Belief.Curvature * axes[second].Belief.Curvature);
            double shrinkage = 1 + (sums.Precision * Math.Pow(RhoSd * fullCoupling, 2));
            double rho = RhoSd * RhoSd * fullCoupling * sums.Score / shrinkage;
            double support = Math.Exp(rho * fullCoupling * sums.Score / 2) / Math.Sqrt(shrinkage);
            if (support > 1)
            {
                double odds = support * (second == first + 1 ? OddsOfNeighbours : OddsOfOthers);
                var coupling = new Coupling(first, second, Math.Clamp(rho, -1, 1));
                likely.Add(new LikelyCoupling(coupling, Probability: 1 - (1 / (1 + odds))));
            }
        }

        return likely;
    }

    public void Walk(StateWalk walk)
    {
        walk.VisitEach<Sums>(_batch);
        walk.VisitEach<Sums>(_evidence);
    }

    /// <summary>Two parameters, by their places.</summary>
    private readonly record struct Couple(int First, int Second);

    /// <summary>A G has the log-likelihood Score · G − ½ Precision · G². They are saved in this order.</summary>
    private struct Sums
    {
        public double Score { get; private set; }

        public double Precision { get; private set; }

        public void Add(double score, double precision)
        {
            Score += score;
            Precision += precision;
        }
    }
}
