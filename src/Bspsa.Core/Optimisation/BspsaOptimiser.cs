using System.Numerics.Tensors;
using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;

namespace Bspsa.Core.Optimisation;

/// <summary>
/// The paper's Gaussian posterior over the optimum θ*, from w ~ N(A·(θ* − m), τ²). A full covariance makes it BSPSA,
/// a diagonal one BSPSAS.
/// </summary>
internal sealed class BspsaOptimiser : IOptimiser
{
    private readonly DuelSchedule _duels;
    private readonly StateLayout _layout;
    private readonly Domain _domain;
    private readonly ICovariance _covariance;
    private readonly Noise _noise;
    private readonly double[] _cEnd;
    private readonly double[] _inverseSigmaSquared;
    private readonly double[] _theta;
    private readonly double[] _a;
    private readonly double[] _scratch;
    private long _pairs;

    public BspsaOptimiser(OptimiserSettings settings)
    {
        var parameters = settings.Parameters;
        double[] prior = [.. parameters.Select(p => Math.Pow(Defaults.S1(p), 2))];
        bool isFull = settings.Method == Method.Bspsa;
        _layout = isFull ? StateLayout.Bspsa : StateLayout.Bspsas;
        _covariance = isFull ? new FullCovariance(prior) : new DiagonalCovariance(prior);
        _duels = new DuelSchedule(settings);
        _pairs = settings.Pairs;
        _domain = new Domain(parameters);
        _noise = new Noise(settings.Tau);
        _cEnd = [.. parameters.Select(Defaults.BspsaCEnd)];
        _inverseSigmaSquared = [.. parameters.Select(p => Math.Pow(Defaults.Sigma(p), -2))];
        _theta = [.. parameters.Select(p => p.Start)];
        _a = new double[parameters.Count];
        _scratch = new double[parameters.Count];
    }

    public PairKind Propose(long ticket, Span<double> plus, Span<double> minus)
    {
        var draws = _duels.DrawsFor(ticket, DrawPurpose.Perturbation);
        _domain.Perturbation(_cEnd, Schedule.Perturbation(_duels.FirstTicketBeside(ticket), _pairs), _scratch);
        _domain.Perturb(_theta, _scratch, ref draws, plus, minus);
        _duels.Orient(ticket, plus, minus);
        return PairKind.Duel;
    }

    public void Observe(long ticket, PairKind kind, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        SetA(plus, minus);
        double surprise = w - ExpectedResult(plus, minus);

        // θ ← θ + S A · surprise / τ²
        _covariance.Update(_a, _noise.Variance, _scratch);
        TensorPrimitives.MultiplyAdd(_scratch, surprise, _theta, _theta);
        _noise.Observe(surprise);
    }

    public Findings Report() => new([.. _covariance.Variances().Select(Finding)], Math.Sqrt(_noise.Variance));

    public void Extend(long pairs) => _pairs = pairs;

    public double[] Save() => StateWalk.Save(_layout, Walk);

    public void Restore(ReadOnlySpan<double> state) => StateWalk.Restore(_layout, Walk, state);

    /// <summary>A = (θ+ − θ−)/σ².</summary>
    private void SetA(ReadOnlySpan<double> plus, ReadOnlySpan<double> minus)
    {
        TensorPrimitives.Subtract(plus, minus, _a);
        TensorPrimitives.Multiply(_a, _inverseSigmaSquared, _a);
    }

    /// <summary>A·(θ − m), with m = (θ+ + θ−)/2. It is zero unless the pair is late, clipped or rounded.</summary>
    private double ExpectedResult(ReadOnlySpan<double> plus, ReadOnlySpan<double> minus)
    {
        TensorPrimitives.Add(plus, minus, _scratch);
        TensorPrimitives.MultiplyAdd(_scratch, -0.5, _theta, _scratch);
        return TensorPrimitives.Dot<double>(_a, _scratch);
    }

    private ParameterFinding Finding(double variance, int i)
    {
        double sd = Math.Sqrt(variance);
        double value = _domain.Clip(i, _theta[i]);
        double margin = EloScale.Z95 * sd;
        double low = _domain.Clip(i, _theta[i] - margin);
        double high = _domain.Clip(i, _theta[i] + margin);
        return new ParameterFinding(value, sd, new Estimate(value, low, high));
    }

    private void Walk(StateWalk walk)
    {
        walk.Visit(ref _pairs);
        walk.Visit(_theta);
        _noise.Walk(walk);
        _covariance.Walk(walk);
    }
}
