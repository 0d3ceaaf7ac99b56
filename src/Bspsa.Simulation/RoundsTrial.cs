using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Statistics;

namespace Bspsa.Simulation;

/// <summary>An improvement that is given as many hours again each time that it does not pass.</summary>
/// <param name="arena">It knows the truth.</param>
/// <param name="settings">Its pairs are those that the tune gets in each round.</param>
internal sealed class RoundsTrial(Arena arena, OptimiserSettings settings)
{
    private readonly double[] _plus = new double[settings.Parameters.Count];
    private readonly double[] _minus = new double[settings.Parameters.Count];
    private Draws _draws = new(settings.Seed, DrawPurpose.Game, 1);

    /// <summary>Whether the test of any of so many rounds passes.</summary>
    public bool Passes(int rounds, CancellationToken cancellation)
    {
        var optimiser = Optimisers.Create(settings);
        double[] starts = [.. settings.Parameters.Select(parameter => parameter.Start)];
        var testPairs = (long)Math.Ceiling(settings.Pairs * RoundTests.TestingShare / RoundTests.TuningShare);
        for (var round = 1; round <= rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            optimiser.Extend(round * settings.Pairs);
            for (var ticket = ((round - 1) * settings.Pairs) + 1; ticket <= round * settings.Pairs; ticket++)
            {
                Play(optimiser, ticket);
            }

            var test = new Comparison(BestOf(optimiser.Report()), starts, RoundTests.Bounds(round, testPairs));
            for (var ticket = 1; ticket <= testPairs && test.Decision == SprtDecision.Continue; ticket++)
            {
                Play(test, ticket);
            }

            if (test.Decision == SprtDecision.AcceptH1)
            {
                return true;
            }
        }

        return false;
    }

    private static IReadOnlyList<double> BestOf(Findings findings) =>
        findings.BestGuess is [] ? [.. findings.Parameters.Select(finding => finding.Value)] : findings.BestGuess;

    private void Play(IExperiment experiment, long ticket)
    {
        var kind = experiment.Propose(ticket, _plus, _minus);
        experiment.Observe(ticket, kind, _plus, _minus, arena.Judge(_plus, _minus, ref _draws));
    }
}
