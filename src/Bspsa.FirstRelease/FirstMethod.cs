using Bspsa.Core;
using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;

namespace Bspsa.FirstRelease;

/// <summary>
/// The adaptive method of version 0.1, which also ran the calibrations of 0.2. Those versions did not store what it
/// found, so it is replayed to conclude what they finished, and for nothing else. Its arithmetic must never change.
/// </summary>
internal sealed class FirstMethod : IExperiment
{
    // A review comes when the pairs have grown by this share, within the two limits below.
    private const double Growth = 0.2;
    private const int LeastReviewGap = 10;
    private const int LeastReviews = 20;

    // Pair k has weight k^FadePower, since the other parameters have moved since the early ones were played.
    private const double FadePower = 0.25;

    // Duels are planned for a part of the budget only, because later reviews will plan better ones.
    private const double HorizonShare = 0.06;
    private const double LeastHorizon = 200;

    // A result that the model all but knew in advance still counts for this much, in case the model is wrong.
    private const double LeastSlope = 0.1;

    // The parameters share their priors, so their gains also share an error: this part of the total.
    private const double SharedGainError = 0.12;

    private const double ClearSignificance = 3;

    // In units of the scale: about 4 Elo in chess.
    private const double FlatLoss = 0.025;

    private readonly StateLayout _layout;
    private readonly Profile[] _profiles;
    private readonly Priors _priors = new();
    private readonly Reviewer _reviewer;
    private readonly Surprises _surprises;
    private readonly (Position Plus, Position Minus)[] _played;
    private long _pairs;
    private long _observed;
    private long _reviewed;

    public FirstMethod(OptimiserSettings settings, bool seeksCurvature)
    {
        _layout = seeksCurvature ? StateLayout.FirstCalibration : StateLayout.FirstAdaptive;
        _pairs = settings.Pairs;
        _profiles = [.. settings.Parameters.Select(parameter => new Profile(parameter))];
        _reviewer = new Reviewer(_priors, seeksCurvature);
        _surprises = new Surprises(settings.Tau);
        _played = new (Position, Position)[_profiles.Length];
    }

    private double ReviewGap => Math.Max(
        LeastReviewGap + (_profiles.Length / 10),
        Math.Min(Growth * _reviewed, (double)Math.Max(_pairs, _reviewed) / LeastReviews));

    public PairKind Propose(long ticket, Span<double> plus, Span<double> minus) =>
        throw new NotSupportedException("The first method only replays.");

    public void Observe(long ticket, PairKind kind, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        double expected = 2 * Math.Tanh(Locate(plus, minus) / 2);

        // dE[w]/dD, which is also how the variance of w falls as a pair grows lopsided.
        double slope = Math.Max(1 - (expected * expected / 4), LeastSlope);
        for (int i = 0; i < _profiles.Length; i++)
        {
            _profiles[i].Evidence.Add(_played[i].Plus, _played[i].Minus, slope, w - expected);
        }

        _surprises.Observe(w, (w - expected) / Math.Sqrt(slope));
        _observed++;
        if (_observed - _reviewed >= ReviewGap || _observed == _pairs)
        {
            Review();
        }
    }

    public Findings Report()
    {
        Belief[] beliefs = [.. _profiles.Select(BeliefOf)];
        double gain = beliefs.Sum(belief => belief.Gain);
        double variance = beliefs.Sum(belief => belief.GainVariance) + Math.Pow(SharedGainError * gain, 2);
        return new([.. _profiles.Zip(beliefs, Finding)], _surprises.Tau, Elo(gain, variance));
    }

    public IReadOnlyList<ParameterCalibration> Calibrate(IEnumerable<Parameter> parameters) =>
    [
        .. parameters.Zip(_profiles.Select(profile => profile.Belief), (parameter, belief) => ParameterCalibration.Of(
            parameter,
            belief.Curvature,
            belief.CurvatureSd,
            new Estimate(belief.Value, Math.Max(belief.Low, parameter.Min), Math.Min(belief.High, parameter.Max)),
            belief.Sd)),
    ];

    public void Extend(long pairs)
    {
        _pairs = pairs;
        if (_pairs == _observed && _observed > _reviewed)
        {
            Review();
        }
    }

    public double[] Save() => StateWalk.Save(_layout, Walk);

    public void Restore(ReadOnlySpan<double> state) => StateWalk.Restore(_layout, Walk, state);

    private void Walk(StateWalk walk)
    {
        walk.Visit(ref _pairs);
        walk.Visit(ref _observed);
        walk.Visit(ref _reviewed);
        _surprises.Walk(walk);
        _priors.Walk(walk);
        foreach (var profile in _profiles)
        {
            profile.Walk(walk);
        }
    }

    private static Estimate Elo(double gain, double variance)
    {
        double margin = EloScale.Z95 * Math.Sqrt(variance);
        return new(gain / EloScale.Kappa, (gain - margin) / EloScale.Kappa, (gain + margin) / EloScale.Kappa);
    }

    /// <summary>Finds the values played among the knots, and gives the expected D.</summary>
    private double Locate(ReadOnlySpan<double> plus, ReadOnlySpan<double> minus)
    {
        double advantage = 0;
        for (int i = 0; i < _profiles.Length; i++)
        {
            var profile = _profiles[i];
            var knots = profile.Evidence.Knots;
            _played[i] = (Position.Find(knots, plus[i]), Position.Find(knots, minus[i]));
            advantage += profile.LossAt(minus[i], _played[i].Minus) - profile.LossAt(plus[i], _played[i].Plus);
        }

        return advantage;
    }

    private void Review()
    {
        double worth = _surprises.Review();
        double horizon = LeastHorizon + (HorizonShare * Math.Max(_pairs, _observed));
        _reviewer.Review(_profiles, new Outlook(_surprises.Scale, _surprises.Tau, horizon, _profiles.Length));
        _reviewed = _observed;
        double fade = worth * Math.Pow(_observed / (_observed + ReviewGap), FadePower);
        foreach (var profile in _profiles)
        {
            profile.Evidence.Fade(fade);
        }
    }

    /// <summary>Nothing but even results is no reason to leave the start.</summary>
    private Belief BeliefOf(Profile profile) =>
        _surprises.HasSignal ? profile.Belief : profile.Belief with { Value = profile.Start, Gain = 0 };

    private ParameterFinding Finding(Profile profile, Belief belief) => new(
        belief.Value,
        belief.Sd,
        new Estimate(
            belief.Value,
            Math.Clamp(belief.Low, profile.Min, belief.Value),
            Math.Clamp(belief.High, belief.Value, profile.Max)),
        Elo(belief.Gain, belief.GainVariance),
        InfluenceOf(profile, belief));

    private Influence InfluenceOf(Profile profile, Belief belief) =>
        _reviewed == 0 ? Influence.Unclear
        : belief.Significance < ClearSignificance
            ? belief.WorstLoss < FlatLoss * _surprises.Scale ? Influence.Flat : Influence.Unclear
        : belief.Value == profile.Min ? Influence.AtMin
        : belief.Value == profile.Max ? Influence.AtMax
        : Influence.Matters;
}
