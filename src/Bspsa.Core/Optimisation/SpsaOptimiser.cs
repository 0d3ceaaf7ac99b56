using System.Numerics.Tensors;
using Bspsa.Core.Experiments;

namespace Bspsa.Core.Optimisation;

/// <summary>SPSA as fishtest and OpenBench run it: θ ← θ + a_k w / (Δ c_k), kept in bounds.</summary>
internal sealed class SpsaOptimiser(OptimiserSettings settings) : IOptimiser
{
    private readonly DuelSchedule _duels = new(settings);
    private readonly Domain _domain = new(settings.Parameters);
    private readonly double[] _cEnd = [.. settings.Parameters.Select(Defaults.SpsaCEnd)];
    private readonly double[] _aEnd = [.. settings.Parameters.Select(AEnd)];
    private readonly double[] _theta = [.. settings.Parameters.Select(p => p.Start)];
    private readonly double[] _c = new double[settings.Parameters.Count];
    private readonly double[] _step = new double[settings.Parameters.Count];
    private long _pairs = settings.Pairs;

    public PairKind Propose(long ticket, Span<double> plus, Span<double> minus)
    {
        var draws = _duels.DrawsFor(ticket, DrawPurpose.Perturbation);
        _domain.Perturbation(_cEnd, Schedule.Perturbation(_duels.FirstTicketBeside(ticket), _pairs), _c);
        _domain.Perturb(_theta, _c, ref draws, plus, minus);
        _duels.Orient(ticket, plus, minus);
        return PairKind.Duel;
    }

    public void Observe(long ticket, PairKind kind, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        if (w == 0)
        {
            return;
        }

        _domain.Perturbation(_cEnd, Schedule.Perturbation(_duels.FirstTicketBeside(ticket), _pairs), _c);
        Delta(plus, minus, _step);
        TensorPrimitives.Multiply(_step, _aEnd, _step);
        TensorPrimitives.Divide(_step, _c, _step);
        TensorPrimitives.MultiplyAdd(_step, Schedule.Step(ticket, _pairs) * w, _theta, _theta);
        _domain.Clip(_theta, _theta);
    }

    public Findings Report() => new([.. _theta.Select((value, i) => new ParameterFinding(_domain.Clip(i, value)))]);

    public void Extend(long pairs) => _pairs = pairs;

    public double[] Save() => StateWalk.Save(StateLayout.Spsa, Walk);

    public void Restore(ReadOnlySpan<double> state) => StateWalk.Restore(StateLayout.Spsa, Walk, state);

    /// <summary>a_end = r_end · c_end².</summary>
    private static double AEnd(Parameter parameter) =>
        Defaults.REnd(parameter) * Math.Pow(Defaults.SpsaCEnd(parameter), 2);

    /// <summary>Δ as it was played: the sign of θ+ − θ−, and 0 where both sides got the same value.</summary>
    private static void Delta(ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, Span<double> delta)
    {
        TensorPrimitives.Subtract(plus, minus, delta);
        TensorPrimitives.Multiply(delta, double.MaxValue, delta);
        TensorPrimitives.Clamp(delta, -1, 1, delta);
    }

    private void Walk(StateWalk walk)
    {
        walk.Visit(ref _pairs);
        walk.Visit(_theta);
    }
}
