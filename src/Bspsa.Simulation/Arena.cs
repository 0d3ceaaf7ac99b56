using System.Numerics.Tensors;
using Bspsa.Core.Experiments;

namespace Bspsa.Simulation;

/// <summary>Plays an experiment's pairs on a landscape that has been moved by <paramref name="shift"/>.</summary>
internal sealed class Arena(Landscape landscape, ulong seed, double shift = 0)
{
    private readonly double[] _unshifted = new double[landscape.Parameters.Count];

    /// <summary>Hears how many results the experiment has had.</summary>
    public Action<long>? AfterPair { get; set; }

    public double Loss(ReadOnlySpan<double> values) => landscape.Loss(shift == 0 ? values : Unshifted(values));

    public ReadOnlySpan<double> Unshifted(ReadOnlySpan<double> values)
    {
        TensorPrimitives.Subtract(values, shift, _unshifted);
        return _unshifted;
    }

    public void Play(IExperiment experiment, long pairs, int inFlight = 1, CancellationToken cancellation = default)
    {
        int n = landscape.Parameters.Count;
        inFlight = (int)Math.Min(inFlight, pairs);
        var flying = new double[2 * n * inFlight];
        var draws = new Draws(seed, DrawPurpose.Game, 0);
        int slot = 0;
        for (long ticket = 1; ticket <= pairs + inFlight; ticket++)
        {
            cancellation.ThrowIfCancellationRequested();
            var plus = flying.AsSpan(2 * n * slot, n);
            var minus = flying.AsSpan((2 * n * slot) + n, n);
            if (ticket > inFlight)
            {
                double w = landscape.Referee(Loss(minus) - Loss(plus), ref draws);
                experiment.Observe(ticket - inFlight, plus, minus, w);
                AfterPair?.Invoke(ticket - inFlight);
            }

            if (ticket <= pairs)
            {
                experiment.Propose(ticket, plus, minus);
            }

            slot = slot + 1 < inFlight ? slot + 1 : 0;
        }
    }
}
