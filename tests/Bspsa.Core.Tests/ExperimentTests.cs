using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

/// <summary>What every method, and calibration, promises.</summary>
public sealed class ExperimentTests
{
    private static readonly Parameter[] Awkward =
    [
        new("switch", 0, 0, 1),
        new("three", 2, 0, 2),
        new("ragged", 0.6, 0.5, 7.5),
        new("huge", 0, -2e9, 2e9) { CEnd = 3 },
        new("overshot", 5, 0, 10) { CEnd = 1000 },
        Tunes.Float("minute", 2e-12, 1e-12, 5e-12),
        Tunes.Float("distant", 1e9, 1e9 - 1, 1e9 + 1),
    ];

    public static TheoryData<string> Kinds => [.. Enum.GetNames<Method>(), nameof(Calibration)];

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Whatever_the_results_the_values_played_are_in_bounds_and_the_state_is_finite(string kind)
    {
        Func<long, double[], double[], double>[] judges =
        [
            (_, _, _) => 0,
            (_, _, _) => 2,
            (ticket, _, _) => ticket < 300 ? 1e-200 : (ticket % 5) - 2,
            (ticket, _, _) => ticket == 3 ? 2 : 1e-9 * Math.Sin(ticket),
            (_, plus, minus) => 2 * Math.Sign(plus[3] - minus[3]),
            (_, plus, minus) => 2 * Math.Sign(Math.Abs(minus[6] - 1e9) - Math.Abs(plus[6] - 1e9)),
        ];
        foreach (var judge in judges)
        {
            var experiment = Create(kind, 600);
            for (long ticket = 1; ticket <= 600; ticket++)
            {
                var (pairKind, plus, minus) = Propose(experiment, ticket);
                Assert.True(plus.Select(IsPlayable).Concat(minus.Select(IsPlayable)).All(isPlayable => isPlayable));
                experiment.Observe(ticket, pairKind, plus, minus, judge(ticket, plus, minus));
            }

            Assert.DoesNotContain(experiment.Save(), number => !double.IsFinite(number));
            if (experiment is IOptimiser optimiser)
            {
                Assert.All(optimiser.Report().Parameters.Zip(Awkward), AssertInBounds);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_restored_experiment_goes_on_bit_for_bit_through_an_extension(string kind)
    {
        var whole = Create(kind, 200);
        var resumed = Create(kind, 200);
        for (long ticket = 1; ticket <= 400; ticket++)
        {
            if (ticket == 150)
            {
                whole.Extend(400);
                resumed.Extend(400);
            }

            if (ticket % 13 == 0)
            {
                double[] state = resumed.Save();
                resumed = Create(kind, 200);
                resumed.Restore(state);
            }

            // Asking for a lost ticket again, or for a report, must leave no trace.
            Propose(resumed, ticket + 1);
            (resumed as IOptimiser)?.Report();
            Step(whole, ticket);
            Step(resumed, ticket);
        }

        Assert.Equal(whole.Save(), resumed.Save());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Another_experiments_state_is_refused(string kind)
    {
        var experiment = Create(kind, 100);
        string otherKind = kind == nameof(Calibration) ? nameof(Method.Adaptive) : nameof(Calibration);
        double[] other = Create(otherKind, 100).Save();

        Assert.Throws<InvalidDataException>(() => experiment.Restore(other));
        Assert.Throws<InvalidDataException>(() => experiment.Restore(experiment.Save().AsSpan(..^1)));
        Assert.Throws<InvalidDataException>(() => experiment.Restore([]));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_pair_allocates_nothing_unless_it_brings_a_review(string kind)
    {
        var experiment = Create(kind, 600);
        var (_, plus, minus) = Propose(experiment, 1);
        var allocating = new List<long>(600);
        for (long ticket = 1; ticket <= 600; ticket++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var pairKind = experiment.Propose(ticket, plus, minus);
            experiment.Observe(ticket, pairKind, plus, minus, (ticket % 3) - 1);
            if (ticket >= 300 && GC.GetAllocatedBytesForCurrentThread() != before)
            {
                allocating.Add(ticket);
            }
        }

        // A review comes at each twenty-fifth of the budget, and at its end.
        Assert.InRange(allocating.Count, 0, kind is nameof(Method.Adaptive) or nameof(Calibration) ? 14 : 0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Even_results_leave_the_values_near_the_start_and_tau_on_its_floor(Method method)
    {
        var landscape = Tunes.On([new("a", 30, 0, 100)], _ => 0) with { Referee = (double _, ref Draws _) => 0 };

        var findings = Tunes.Tune(landscape, method, 2000);

        Assert.Equal(30, findings.Parameters[0].Value, 0.2);
        Assert.Equal(method == Method.Spsa ? 0 : Noise.LeastTau, findings.Tau ?? 0, 1e-9);
    }

    [Theory]
    [InlineData(Method.Bspsa, 2000, 10)]
    [InlineData(Method.Bspsas, 2000, 10)]
    [InlineData(Method.Adaptive, 2000, 10)]
    [InlineData(Method.Adaptive, 200, 80)]
    public void The_defaults_repair_a_detuned_engine(Method method, int pairs, double eloLeft)
    {
        var engine = Tunes.DetunedEngine();

        var left = Enumerable.Range(0, 8).Select(
            seed => Tunes.Left(engine, Tunes.Tune(engine, method, pairs, (ulong)seed)));

        Assert.InRange(left.Average(), 0, eloLeft);
    }

    [Theory]
    [InlineData(Method.Bspsa)]
    [InlineData(Method.Adaptive)]
    public void Tau_is_estimated(Method method)
    {
        var landscape = Tunes.On([new("a", 30, 0, 100)], _ => 0) with { Referee = Referees.Paper };

        Assert.Equal(0.6, Tunes.Tune(landscape, method, 40_000).Tau!.Value, 0.04);
    }

    private static IExperiment Create(string kind, long pairs) => kind == nameof(Calibration)
        ? new Calibration(Awkward, pairs, 5)
        : Optimisers.Create(new OptimiserSettings(Awkward, Enum.Parse<Method>(kind), pairs, 5));

    private static (PairKind Kind, double[] Plus, double[] Minus) Propose(IExperiment experiment, long ticket)
    {
        var plus = new double[Awkward.Length];
        var minus = new double[Awkward.Length];
        var pairKind = experiment.Propose(ticket, plus, minus);
        return (pairKind, plus, minus);
    }

    private static void Step(IExperiment experiment, long ticket)
    {
        var (pairKind, plus, minus) = Propose(experiment, ticket);
        experiment.Observe(ticket, pairKind, plus, minus, Math.Sign(plus[2] - minus[2]) + (ticket % 3) - 1);
    }

    private static bool IsPlayable(double value, int i) =>
        value >= Awkward[i].Min && value <= Awkward[i].Max && (!Awkward[i].IsInteger || double.IsInteger(value));

    private static void AssertInBounds((ParameterFinding Finding, Parameter Parameter) pair)
    {
        var (finding, parameter) = pair;
        Assert.InRange(finding.Value, parameter.Min, parameter.Max);
        Assert.InRange(finding.Optimum?.Low ?? finding.Value, parameter.Min, finding.Value);
        Assert.InRange(finding.Optimum?.High ?? finding.Value, finding.Value, parameter.Max);
    }
}
