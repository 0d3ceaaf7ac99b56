using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>BSPSA with σ, s₁ and c learned, in reviews of the evidence. docs/method.md has the equations.</summary>
internal sealed class AdaptiveOptimiser : IOptimiser
{
    private readonly OptimiserSettings _settings;
    private readonly Domain _domain;
    private readonly Bank _bank = new();
    private readonly Couplings _couplings;
    private readonly (double Midpoint, Cubic Contrast)[] _duels;
    private readonly double[] _start;
    private Surprises _noise;
    private Showdown _showdown;
    private Findings? _findings;
    private double _logOdds;
    private long _pairs, _observed, _reviewed, _inherited;

    public AdaptiveOptimiser(OptimiserSettings settings, bool seeksCurvature = false)
    {
        var (parameters, earlier) = (settings.Parameters, settings.Inheritance);
        Axes = [.. parameters.Select(parameter => new Axis(parameter, seeksCurvature))];
        (_settings, _domain, _couplings) = (settings, new(parameters), Couplings.Among(Axes.Length));
        (_duels, _start) = (new (double, Cubic)[Axes.Length], [.. Axes.Select(axis => axis.Start)]);
        Array.ForEach(Axes, axis => Handover.Take(axis, earlier));

        // Inherited pairs that still count are counted as the first of this tune.
        _noise = new(settings.Tau ?? earlier?.Tau ?? 1, earlier?.Tau ?? 1);
        _observed = _reviewed = _inherited = earlier is { IsDoubted: false } ? earlier.Pairs : 0;
        _pairs = _inherited + settings.Pairs;
        Reconsider();

        // Until the scale has been seen, nothing can be expected of a pair.
        Array.ForEach(earlier is null ? Axes : [], axis => axis.Belief = axis.Belief with { Mean = default });
    }

    public Axis[] Axes { get; }

    /// <summary>A review costs as much as many pairs, so they are ten apart, and more with many parameters.</summary>
    private double ReviewGap => Math.Max(
        10 + (Axes.Length / 10), Math.Min(ReviewGrowth * _reviewed, Math.Max(_pairs, _reviewed) / LeastReviews));

    public void Propose(long ticket, Span<double> plus, Span<double> minus)
    {
        bool isShowdown = MayBeShowdown(ticket) && _logOdds < ClearOdds && Array.Exists(Axes, a => a.Best != a.Start);

        // Four bits a parameter choose a duel, and which of its sides is the plus.
        var draws = new Draws(_settings.Seed, DrawPurpose.Perturbation, ticket);
        ulong bits = 0;
        for (int i = 0; i < Axes.Length; i++, bits >>= 4)
        {
            bits = i % 16 == 0 ? draws.NextBits() : bits;
            int side = (int)(bits % (2 * Axis.Duels));
            (plus[i], minus[i]) = !isShowdown ? (Axes[i].Sides[side], Axes[i].Sides[side ^ 1])
                : ticket % 2 == 0 ? (Axes[i].Best, _start[i]) : (_start[i], Axes[i].Best);
        }

        _domain.MakePlayable(ref draws, plus, minus);
    }

    public void Observe(long ticket, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        if (MayBeShowdown(ticket) && (ticket % 2 == 0 ? minus : plus).SequenceEqual(_start))
        {
            _showdown = _showdown.After(ticket % 2 == 0 ? w : -w);
        }
        else
        {
            Learn(plus, minus, w);
        }

        ReviewIf(++_observed - _reviewed >= ReviewGap || _observed == _pairs);
    }

    public Findings Report()
    {
        var reporter = new Reporter(Axes, _noise, _logOdds, _reviewed);
        _findings ??= reporter.Report([.. _couplings.Estimate(Axes)]);
        return _findings with { Forecast = reporter.Forecast(Math.Max(_pairs - _observed, 0), _pairs - _inherited) };
    }

    public Inheritance HandOver() => Handover.Give(Axes, _observed, _noise.Scale);

    /// <summary>A budget of time can end at the pairs that are in.</summary>
    public void Extend(long pairs) => ReviewIf((_pairs = _inherited + pairs) == _observed && _observed > _reviewed);

    public double[] Save() => StateWalk.Save(StateLayout.Adaptive, Walk);

    public void Restore(ReadOnlySpan<double> state) => StateWalk.Restore(StateLayout.Adaptive, Walk, state);

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _pairs).Visit(ref _observed).Visit(ref _reviewed).Visit(ref _inherited).Visit(ref _logOdds);
        _couplings.Walk(walk).Visit(ref _showdown).Visit(ref _noise).Visit(ref _bank.Skews);
        Array.ForEach(Axes, axis => axis.Walk(walk));
    }

    private bool MayBeShowdown(long ticket) => 5 * (_inherited + ticket) > 4 * _pairs && _inherited + ticket <= _pairs;

    /// <summary>E[w] = 2 tanh(D/2), with D the minus side's loss less the plus side's, as they were played.</summary>
    private void Learn(ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        double edge = 0;
        for (int i = 0; i < Axes.Length; i++)
        {
            var (p, q) = (Axes[i].Ruler.ToZ(plus[i]) - Axes[i].Z, Axes[i].Ruler.ToZ(minus[i]) - Axes[i].Z);
            _duels[i] = ((p + q) / 2, Cubic.Terms(q) - Cubic.Terms(p));
            edge += Axes[i].Belief.Mean.Dot(_duels[i].Contrast);
        }

        // The slope is dE[w]/dD. A result that was all but known still counts a little, in case the model is wrong.
        double expected = 2 * Math.Tanh(edge / 2);
        var (surprise, slope) = (w - expected, Math.Max(1 - (expected * expected / 4), 0.1));
        for (int i = 0; i < Axes.Length; i++)
        {
            // Each is given the surprise and its own expected part, so that the others' parts are taken out.
            var v = _duels[i].Contrast;
            Axes[i].Batch += Evidence.Of(v, slope, surprise + (slope * Axes[i].Belief.Mean.Dot(v)));
        }

        _couplings.Observe(_duels, slope, surprise);
        _noise.Observe(w, surprise, slope);
    }

    private void ReviewIf(bool isDue)
    {
        if (!isDue)
        {
            return;
        }

        // A batch is weighed only once its own τ is known.
        _noise.Review(_settings.Tau);
        _couplings.EndBatch(1 / (_noise.Tau * _noise.Tau));
        foreach (var axis in Axes)
        {
            (axis.Evidence, axis.Batch) = (axis.Evidence + (1 / (_noise.Tau * _noise.Tau) * axis.Batch), default);
            axis.FitUnit(_noise.Scale, isBlind: _logOdds < 0);
        }

        (_reviewed, _findings) = (_observed, null);
        Reconsider();
    }

    private void Reconsider()
    {
        // The parameters share their pairs, so while those are few, chance favours many of them at once.
        double independence = _observed / (double)(_observed + Axes.Length);
        _logOdds = (independence * _bank.Review(Axes, _noise.Scale)) + _showdown.LogOdds(_noise.Tau);

        // Early duels are planned for fewer pairs than the budget, and so are wider: they must find the way first.
        double horizon = Math.Pow(Math.Max(_pairs, _observed), 0.25) * Math.Pow((2 * _observed) + 100, 0.75);
        foreach (var axis in Axes)
        {
            axis.Step();
            axis.Plan(_noise, _bank.Skews.Sd, horizon, Axes.Length);
        }
    }
}
