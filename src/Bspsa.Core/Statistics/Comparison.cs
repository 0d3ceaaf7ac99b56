using Bspsa.Core.Experiments;
using MathNet.Numerics.Distributions;

namespace Bspsa.Core.Statistics;

/// <summary>A match between two fixed sets of values, with a sequential test if it has bounds.</summary>
internal sealed class Comparison(IReadOnlyList<double> plus, IReadOnlyList<double> minus, SprtBounds? sprt)
    : IExperiment
{
    private const int LeastPairsForSpread = 2;

    // The chance that each end of a 95% interval leaves out.
    private const double Tail = 0.025;

    private readonly double[] _plus = [.. plus];
    private readonly double[] _minus = [.. minus];
    private Pentanomial _counts;

    // A judge's results may all fall in one bin, so the figures come from the results themselves.
    private long _fractionalResults;
    private double _mean;
    private double _squaredDeviations;

    public MatchResult Result
    {
        get
        {
            double error = StandardError();
            double margin = EloScale.Z95 * error;
            bool hasSpread = _counts.Pairs >= LeastPairsForSpread;
            bool hasLowEnd = hasSpread && !EloScale.IsCapped(Math.Min(_mean - margin, 0));
            bool hasHighEnd = hasSpread && !EloScale.IsCapped(Math.Max(_mean + margin, 0));
            return new MatchResult(
                _counts,
                EloScale.FromResult(_mean),
                (EloScale.FromResult(_mean + margin) - EloScale.FromResult(_mean - margin)) / 2,
                Normal.CDF(0, 1, _mean / error),
                sprt is { } bounds ? Llr(bounds) : null,
                sprt is null ? null : Decision)
            {
                IsMeasured = hasLowEnd && hasHighEnd,
                EloAtLeast = hasLowEnd && !hasHighEnd ? LeastElo(_mean - margin) : null,
                EloAtMost = hasHighEnd && !hasLowEnd ? -LeastElo(-_mean - margin) : null,
            };
        }
    }

    /// <summary>Cheaper than <see cref="Result"/>. With no bounds it never leaves Continue.</summary>
    public SprtDecision Decision { get; private set; }

    private double Variance => _squaredDeviations / Math.Max(_counts.Pairs, 1);

    public PairKind Propose(long ticket, Span<double> plus, Span<double> minus)
    {
        _plus.CopyTo(plus);
        _minus.CopyTo(minus);
        return PairKind.Duel;
    }

    public void Observe(long ticket, PairKind kind, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        _counts = _counts.Add(w);
        if (!double.IsInteger(w))
        {
            _fractionalResults++;
        }

        double deviation = w - _mean;
        _mean += deviation / _counts.Pairs;
        _squaredDeviations += deviation * (w - _mean);
        if (sprt is { } bounds && Decision == SprtDecision.Continue)
        {
            Decision = Decide(Llr(bounds), bounds);
        }
    }

    public void Extend(long pairs)
    {
        // Nothing here depends on the budget.
    }

    public double[] Save() => StateWalk.Save(StateLayout.Comparison, Walk);

    public void Restore(ReadOnlySpan<double> state) => StateWalk.Restore(StateLayout.Comparison, Walk, state);

    private static SprtDecision Decide(double llr, SprtBounds bounds)
    {
        if (llr >= bounds.PassLimit)
        {
            return SprtDecision.AcceptH1;
        }

        return llr <= -SprtBounds.LlrLimit ? SprtDecision.AcceptH0 : SprtDecision.Continue;
    }

    /// <summary>
    /// The Elo of the lower end of a mean result. A sweep has no spread to give that end, so it is never above the
    /// score at which winning every game would still be a rare piece of luck.
    /// </summary>
    private double LeastElo(double lowEnd)
    {
        double leastScoreOfSweep = Math.Pow(Tail, 1.0 / (2 * _counts.Pairs));
        return EloScale.FromResult(Math.Min(lowEnd, EloScale.Result(leastScoreOfSweep)));
    }

    private double Llr(SprtBounds bounds) => _fractionalResults == 0
        ? LikelihoodRatio.OfCounts(_counts, bounds)
        : LikelihoodRatio.OfMoments(_counts.Pairs, _mean, Variance + (_mean * _mean), bounds);

    private double StandardError()
    {
        if (_counts.Pairs == 0)
        {
            return PairResult.Sweep;
        }

        if (Variance > 0)
        {
            return Math.Sqrt(Variance / _counts.Pairs);
        }

        // Results that are all alike do not prove that there is no noise: the next may differ.
        double nextDifference = _mean == 0 ? 1 : Math.Abs(_mean);
        return nextDifference / _counts.Pairs;
    }

    private void Walk(StateWalk walk)
    {
        long[] counts = _counts.ToArray();
        foreach (ref long count in counts.AsSpan())
        {
            walk.Visit(ref count);
        }

        _counts = Pentanomial.Of(counts);
        long decision = (long)Decision;
        walk.Visit(ref decision);
        Decision = (SprtDecision)decision;
        walk.Visit(ref _fractionalResults);
        walk.Visit(ref _mean);
        walk.Visit(ref _squaredDeviations);
    }
}
