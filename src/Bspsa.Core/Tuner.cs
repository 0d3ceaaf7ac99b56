using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Core.Statistics;

namespace Bspsa.Core;

/// <summary>
/// Tunes anything that can compare two sets of values: <see cref="Ask"/> for a trial, compare its two sides, and
/// <see cref="Tell"/> the result. Many trials may be out at once, and come back in any order. Safe from any thread.
/// </summary>
public sealed class Tuner
{
    private readonly Lock _lock = new();
    private readonly Parameter[] _parameters;
    private readonly IOptimiser _optimiser;
    private long _asked;

    /// <summary>Starts a tune.</summary>
    /// <param name="parameters">What to tune.</param>
    /// <param name="trials">How many trials are planned. The methods pace themselves by it.</param>
    /// <param name="method">How results are turned into better values.</param>
    /// <param name="seed">The same seed and the same results give the same tune.</param>
    /// <param name="tau">The standard deviation of one result; estimated when null.</param>
    /// <exception cref="ArgumentException">A parameter or a setting cannot be used; the message says why.</exception>
    public Tuner(
        IEnumerable<Parameter> parameters,
        long trials,
        Method method = Method.Adaptive,
        ulong seed = 1,
        double? tau = null)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        _parameters = [.. parameters];
        var settings = new OptimiserSettings(_parameters, method, trials, seed, tau);
        var problems = Optimisers.Problems(settings);
        if (problems.Count > 0)
        {
            throw new ArgumentException(string.Join('\n', problems));
        }

        _optimiser = Optimisers.Create(settings);
    }

    /// <summary>Gives the next two sets of values to compare. A trial that is never told does no harm.</summary>
    public Trial Ask()
    {
        var plus = new double[_parameters.Length];
        var minus = new double[_parameters.Length];
        lock (_lock)
        {
            _asked++;
            var kind = _optimiser.Propose(_asked, plus, minus);
            return new Trial(_asked, _parameters, plus, minus) { Kind = kind, AwaitedBy = this };
        }
    }

    /// <summary>Learns from a trial.</summary>
    /// <param name="trial">One that <see cref="Ask"/> gave.</param>
    /// <param name="result">From −2 to 2, and positive when <see cref="Trial.Plus"/> did better.</param>
    /// <exception cref="ArgumentException">The result is out of range, or the trial is not awaited.</exception>
    public void Tell(Trial trial, double result)
    {
        ArgumentNullException.ThrowIfNull(trial);
        if (!PairResult.IsPossible(result))
        {
            throw new ArgumentOutOfRangeException(nameof(result), result, "A result is a number from -2 to 2.");
        }

        lock (_lock)
        {
            if (trial.AwaitedBy != this)
            {
                throw new ArgumentException("This trial was told before, or is another tuner's.", nameof(trial));
            }

            trial.AwaitedBy = null;
            _optimiser.Observe(trial.Number, trial.Kind, trial.PlusValues, trial.MinusValues, result);
        }
    }

    /// <summary>The best values so far, by name.</summary>
    public IReadOnlyDictionary<string, TunedValue> Best()
    {
        lock (_lock)
        {
            return _parameters.Zip(_optimiser.Report().Parameters).ToDictionary(
                pair => pair.First.Name,
                pair => Tuned(pair.First, pair.Second));
        }
    }

    private static TunedValue Tuned(Parameter parameter, ParameterFinding finding) => new(
        parameter.IsInteger ? Math.Round(finding.Value) : finding.Value,
        finding.Optimum?.Low,
        finding.Optimum?.High);
}
