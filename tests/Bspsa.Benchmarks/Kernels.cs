using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Bspsa.Cli;
using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Bspsa.Benchmarks;

/// <summary>The cost of applying one result, by method and by the number of parameters.</summary>
public class Kernels
{
    private const int Pairs = 20_000;
    private const int DistinctPairs = 64;

    internal static readonly CommandDefinition Definition = new("kernels", "The optimisers' updates", [], null, [], _ =>
    {
        // One tune's worth of calls an iteration, since the adaptive method does its heavy work only now and then.
        var job = Job.Default.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromMinutes(10), logOutput: false))
            .WithWarmupCount(1).WithIterationCount(3).WithInvocationCount(1).WithUnrollFactor(1);
        var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
        BenchmarkRunner.Run([typeof(Kernels), typeof(PaperSolve)], config);
        return Task.FromResult(ExitCode.Done);
    });

    private IOptimiser _optimiser = null!;
    private (double[] Plus, double[] Minus)[] _results = [];

    [Params(
        "bspsa 100", "bspsa 300", "bspsa 1000", "bspsas 100", "bspsas 1000", "bspsas 10000",
        "adaptive 30", "adaptive 1000", "adaptive 10000")]
    public string Case { get; set; } = "";

    [IterationSetup]
    public void Begin()
    {
        var method = Enum.Parse<Method>(Case.Split(' ')[0], ignoreCase: true);
        var count = int.Parse(Case.Split(' ')[1], provider: null);
        var settings = new OptimiserSettings(Bench.Parameters(count), method, Pairs, Seed: 1);
        _optimiser = Optimisers.Create(settings);
        _results = [.. Enumerable.Range(1, DistinctPairs).Select(ticket =>
        {
            var plus = new double[count];
            var minus = new double[count];
            _optimiser.Propose(ticket, plus, minus);
            return (plus, minus);
        })];
    }

    [Benchmark(OperationsPerInvoke = Pairs)]
    public void Observe()
    {
        var draws = new Draws(1, DrawPurpose.Game, 0);
        for (var ticket = 1; ticket <= Pairs; ticket++)
        {
            var (plus, minus) = _results[ticket % DistinctPairs];
            _optimiser.Observe(ticket, PairKind.Duel, plus, minus, (int)(draws.NextBits() % 3) - 1);
        }
    }
}

/// <summary>The paper's update at 1,000 parameters: add A Aᵀ/τ² to S⁻¹, and solve by Cholesky or LU.</summary>
public class PaperSolve
{
    private const int Count = 1000;

    private readonly Matrix<double> _precision = Matrix<double>.Build.DenseIdentity(Count);
    private readonly Vector<double> _a = Vector<double>.Build.Random(Count, seed: 1) / Count;

    [Benchmark]
    public Vector<double> Cholesky() => Updated().Cholesky().Solve(_a);

    [Benchmark]
    public Vector<double> LU() => Updated().LU().Solve(_a);

    private Matrix<double> Updated()
    {
        _precision.Add(_a.OuterProduct(_a), _precision);
        return _precision;
    }
}
