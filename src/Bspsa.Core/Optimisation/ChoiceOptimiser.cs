using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;

namespace Bspsa.Core.Optimisation;

/// <summary>
/// Tunes the choices, which have no slope to follow, and leaves the numbers to the method that the settings name.
/// </summary>
internal sealed class ChoiceOptimiser : IOptimiser
{
    private readonly ulong _seed;
    private readonly int _pairsPerDuel;
    private readonly int[] _numberPlaces;
    private readonly (int Place, ChoiceBelief Belief)[] _choices;
    private readonly IOptimiser? _numbers;
    private readonly Noise _noise;

    public ChoiceOptimiser(OptimiserSettings settings)
    {
        var choices = settings.Parameters.Index().Where(entry => entry.Item.IsChoice);
        var numbers = settings.Parameters.Index().Where(entry => !entry.Item.IsChoice).ToList();
        _seed = settings.Seed;
        _pairsPerDuel = settings.PairsPerDuel;
        _noise = new Noise(settings.Tau);
        _choices = [.. choices.Select(entry => (entry.Index, new ChoiceBelief(entry.Item)))];
        _numberPlaces = [.. numbers.Select(entry => entry.Index)];
        if (numbers.Count > 0)
        {
            _numbers = Optimisers.Create(settings with { Parameters = [.. numbers.Select(entry => entry.Item)] });
        }
    }

    public PairKind Propose(long ticket, Span<double> plus, Span<double> minus)
    {
        var plusNumbers = new double[_numberPlaces.Length];
        var minusNumbers = new double[_numberPlaces.Length];
        var kind = _numbers?.Propose(ticket, plusNumbers, minusNumbers) ?? PairKind.Duel;
        foreach (var (i, place) in _numberPlaces.Index())
        {
            plus[place] = plusNumbers[i];
            minus[place] = minusNumbers[i];
        }

        var draws = new Draws(_seed, DrawPurpose.Choice, DuelSchedule.DuelOf(ticket, _pairsPerDuel));
        foreach (var (place, belief) in _choices)
        {
            (plus[place], minus[place]) = belief.Propose(ref draws);
        }

        return kind;
    }

    public void Observe(long ticket, PairKind kind, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        double surprise = w;
        double variance = _noise.Variance;
        foreach (var (place, belief) in _choices)
        {
            surprise -= belief.Difference((int)plus[place], (int)minus[place]);
            variance += belief.Variance((int)plus[place], (int)minus[place]);
        }

        foreach (var (place, belief) in _choices)
        {
            belief.Observe((int)plus[place], (int)minus[place], surprise, variance);
        }

        _noise.Observe(surprise);
        double unexplained = Math.Clamp(surprise, -PairResult.Sweep, PairResult.Sweep);
        _numbers?.Observe(ticket, kind, Numbers(plus), Numbers(minus), unexplained);
    }

    public void Extend(long pairs) => _numbers?.Extend(pairs);

    public Inheritance? HandOver() => _numbers?.HandOver();

    public double[] Save() => [.. StateWalk.Save(StateLayout.Choices, Walk), .. _numbers?.Save() ?? []];

    public void Restore(ReadOnlySpan<double> state)
    {
        int own = Math.Min(StateWalk.Length(Walk), state.Length);
        StateWalk.Restore(StateLayout.Choices, Walk, state[..own]);
        _numbers?.Restore(state[own..]);
    }

    public Findings Report()
    {
        var numbers = _numbers?.Report() ?? new Findings([], Math.Sqrt(_noise.Variance), default(Estimate));
        var findings = numbers.Parameters.ToList();
        var gain = numbers.Gain;
        foreach (var (place, belief) in _choices)
        {
            findings.Insert(place, belief.Report());
            gain = gain is { } sum && findings[place].Elo is { } elo ? Sum(sum, elo) : null;
        }

        var couplings = numbers.Couplings.Select(
            one => one with { First = _numberPlaces[one.First], Second = _numberPlaces[one.Second] });
        return numbers with
        {
            Parameters = findings,
            Gain = gain,
            Couplings = [.. couplings],
            BestGuess = numbers.BestGuess is [] ? [] : WithChoices(numbers.BestGuess, findings),
        };
    }

    private double[] WithChoices(IReadOnlyList<double> numbers, List<ParameterFinding> findings)
    {
        double[] values = [.. findings.Select(finding => finding.Value)];
        foreach (var (i, place) in _numberPlaces.Index())
        {
            values[place] = numbers[i];
        }

        return values;
    }

    private static Estimate Sum(Estimate one, Estimate other) => new(
        one.Value + other.Value,
        one.Value + other.Value - double.Hypot(one.Value - one.Low, other.Value - other.Low),
        one.Value + other.Value + double.Hypot(one.High - one.Value, other.High - other.Value));

    private double[] Numbers(ReadOnlySpan<double> values)
    {
        var numbers = new double[_numberPlaces.Length];
        foreach (var (i, place) in _numberPlaces.Index())
        {
            numbers[i] = values[place];
        }

        return numbers;
    }

    private void Walk(StateWalk walk)
    {
        _noise.Walk(walk);
        foreach (var choice in _choices)
        {
            choice.Belief.Walk(walk);
        }
    }
}
