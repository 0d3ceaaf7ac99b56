using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// BSPSA with σ, s₁ and c learned, in reviews of the evidence. The equations in this folder are those of
/// docs/method.md. Lengths are in a parameter's unit, usually its range. Losses are in the scale: 160 Elo in chess.
/// </summary>
internal sealed class AdaptiveOptimiser : IOptimiser
{
    // A review says little new until the pairs have grown by a tenth.
    private const double ReviewGrowth = 0.1;

    // Each moves a value by c at most, so a long tune needs late ones too.
    private const double LeastReviews = 25;

    // A review costs as much as many pairs, and more with many parameters.
    private const int LeastReviewGap = 10;
    private const int ParametersPerPairOfGap = 10;

    // A round of held duels keeps each parameter's jitter throughout, and that shifts the slope of every parameter
    // that is coupled with it. A few rounds cannot average this out, and the values would move far on it.
    private const int HeldRoundsWithoutJitter = 4;

    // A parameter's share of a random draw, which chooses its duel.
    private const int BitsPerParameter = 4;
    private const int ParametersPerDraw = 64 / BitsPerParameter;

    private readonly bool _seeksCurvature;
    private readonly DuelSchedule _duels;
    private readonly Axis[] _axes;
    private readonly double[] _start;

    // The values that the showdown plays, and that are shown once something has been found.
    private readonly double[] _chosen;

    private readonly Domain _domain;
    private readonly NoiseEstimate _noise;
    private readonly SkewPrior _skew = new();
    private readonly Showdown _showdown;
    private readonly Inference _inference;
    private readonly DuelPlanner _planner;
    private readonly Couplings _couplings;

    // The pair in hand. It is kept so that a pair allocates nothing.
    private readonly PlayedDuel[] _played;

    // Inherited pairs that still count are the first of this tune, so the other three counts include them.
    private long _inherited;
    private long _budget;
    private long _observed;
    private long _reviewed;

    // Of the chosen values, as the last review left it.
    private GainPosterior _gain;
    private double _logOdds;
    private bool _hasFound;
    private Findings? _findings;

    /// <param name="settings">What to tune.</param>
    /// <param name="seeksCurvature">The duels measure the curvature, for a calibration, and not the slope.</param>
    public AdaptiveOptimiser(OptimiserSettings settings, bool seeksCurvature = false)
    {
        var earlier = settings.Inheritance;
        _seeksCurvature = seeksCurvature;
        _duels = new DuelSchedule(settings);
        _axes = [.. settings.Parameters.Select(parameter => new Axis(parameter, isLinear: seeksCurvature))];
        _start = [.. _axes.Select(axis => axis.PlayableStart)];
        _chosen = [.. _axes.Select(axis => axis.Coordinate.Start)];
        _domain = new Domain(settings.Parameters);
        _noise = new NoiseEstimate(settings.Tau, earlier?.Tau);
        _showdown = new Showdown(_start);
        _inference = new Inference(_skew);
        _planner = new DuelPlanner(_noise, _skew, _axes.Length, seeksCurvature);
        _couplings = Couplings.Among(_axes.Length);
        _played = new PlayedDuel[_axes.Length];

        _inherited = earlier is { IsDoubted: false } ? earlier.Pairs : 0;
        _budget = _inherited + settings.Pairs;
        _observed = _inherited;
        _reviewed = _inherited;

        if (earlier is null)
        {
            BeginAfresh();
        }
        else
        {
            BeginFrom(earlier);
        }
    }

    public IReadOnlyList<Axis> Axes => _axes;

    private bool IsReviewDue
    {
        get
        {
            int least = LeastReviewGap + (_axes.Length / ParametersPerPairOfGap);
            double most = Math.Max(_budget, _reviewed) / LeastReviews;
            double gap = Math.Max(least, Math.Min(ReviewGrowth * _reviewed, most));

            // The errors that held duels share cancel only over a whole round.
            bool isRoundOver = (_observed - _inherited) % _duels.PairsPerRound == 0;
            return (_observed - _reviewed >= gap && isRoundOver) || _observed == _budget;
        }
    }

    private bool Jitters => _seeksCurvature
        || _duels.PairsPerDuel == 1
        || _observed - _inherited >= HeldRoundsWithoutJitter * _duels.PairsPerRound;

    public PairKind Propose(long ticket, Span<double> plus, Span<double> minus)
    {
        if (IsShowdownDue(ticket))
        {
            SetBestAgainstStart(_duels.DuelOf(ticket), plus, minus);
            return PairKind.Showdown;
        }

        var draws = _duels.DrawsFor(ticket, DrawPurpose.Perturbation);
        DrawDuels(ref draws, plus, minus);
        _domain.MakePlayable(ref draws, plus, minus);
        _duels.Orient(ticket, plus, minus);
        return PairKind.Duel;
    }

    public void Observe(long ticket, PairKind kind, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        if (kind == PairKind.Showdown)
        {
            _showdown.Observe(_duels.DuelOf(ticket), plus, minus, w);
        }
        else
        {
            Learn(plus, minus, w);
        }

        _observed++;
        if (IsReviewDue)
        {
            Review();
        }
    }

    public Findings Report()
    {
        var reporter = new Reporter(_axes, _noise, _hasFound, _reviewed);
        _findings ??= reporter.Report(_chosen, _gain, _couplings.Estimate(_axes));
        long pairsLeft = Math.Max(_budget - _observed, 0);
        return _findings with { Forecast = reporter.Forecast(pairsLeft, budget: _budget - _inherited) };
    }

    public Inheritance HandOver() => Handover.Give(_axes, _observed, _noise.Scale);

    public void Extend(long pairs)
    {
        _budget = _inherited + pairs;

        // A budget of time can end at the pairs that are in.
        if (_budget == _observed && _observed > _reviewed)
        {
            Review();
        }
        else if (_budget == _observed)
        {
            Decide();
        }
    }

    public double[] Save() => StateWalk.Save(StateLayout.Adaptive, Walk);

    public void Restore(ReadOnlySpan<double> state) => StateWalk.Restore(StateLayout.Adaptive, Walk, state);

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _budget);
        walk.Visit(ref _observed);
        walk.Visit(ref _reviewed);
        walk.Visit(ref _inherited);
        walk.Visit(ref _gain);
        walk.Visit(ref _logOdds);
        walk.Visit(ref _hasFound);
        walk.Visit(_chosen);
        _couplings.Walk(walk);
        _showdown.Walk(walk);
        _noise.Walk(walk);
        _skew.Walk(walk);
        foreach (var axis in _axes)
        {
            axis.Walk(walk);
        }
    }

    private void BeginAfresh()
    {
        InferAndPlan();

        // Until the scale has been seen, nothing can be expected of a pair.
        foreach (var axis in _axes)
        {
            axis.ExpectNothing();
        }
    }

    private void BeginFrom(Inheritance earlier)
    {
        foreach (var axis in _axes)
        {
            Handover.Take(axis, earlier);
        }

        double logOddsOfDuels = InferAndPlan();
        Judge(logOddsOfDuels);
    }

    /// <summary>Equation 4: each parameter plays one of its duels, either way round.</summary>
    private void DrawDuels(ref Draws draws, Span<double> plus, Span<double> minus)
    {
        ulong bits = 0;
        for (int i = 0; i < _axes.Length; i++)
        {
            if (i % ParametersPerDraw == 0)
            {
                bits = draws.NextBits();
            }

            (plus[i], minus[i]) = _axes[i].Duel(bits);
            bits >>= BitsPerParameter;
        }
    }

    private bool IsShowdownDue(long ticket)
    {
        double progress = (double)(_inherited + _duels.FirstTicketBeside(ticket)) / _budget;
        return !_seeksCurvature && Showdown.IsDue(_duels.DuelOf(ticket), progress, _hasFound) && HasMoved();
    }

    private bool HasMoved()
    {
        for (int i = 0; i < _axes.Length; i++)
        {
            if (_axes[i].Playable(_chosen[i]) != _start[i])
            {
                return true;
            }
        }

        return false;
    }

    private void SetBestAgainstStart(long duel, Span<double> plus, Span<double> minus)
    {
        var bestSide = Showdown.IsBestPlus(duel) ? plus : minus;
        var startSide = Showdown.IsBestPlus(duel) ? minus : plus;
        for (int i = 0; i < _axes.Length; i++)
        {
            bestSide[i] = _axes[i].Playable(_chosen[i]);
            startSide[i] = _start[i];
        }
    }

    private void Learn(ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        // Equation 3: D is the minus side's loss less the plus side's, as they were played.
        double difference = 0;
        for (int i = 0; i < _axes.Length; i++)
        {
            _played[i] = _axes[i].Locate(plus[i], minus[i]);
            difference += _axes[i].Belief.Mean.Dot(_played[i].Contrast);
        }

        double expected = ResultModel.Expected(difference);
        double surprise = w - expected;

        // Equation 5.
        double slope = ResultModel.Slope(expected);
        for (int i = 0; i < _axes.Length; i++)
        {
            _axes[i].Observe(_played[i].Contrast, slope, surprise);
        }

        _couplings.Observe(_played, slope, surprise);
        _noise.Observe(w, surprise, slope);
    }

    private void Review()
    {
        // Equation 6. The pairs since the last review are weighed only now that their own τ is known.
        _noise.Review();
        double weight = 1 / _noise.Variance;
        _couplings.EndBatch(weight);
        foreach (var axis in _axes)
        {
            axis.EndBatch(weight);
            axis.FitUnit(_noise.Scale, seesNothing: _logOdds < 0);
        }

        _reviewed = _observed;
        double logOddsOfDuels = InferAndPlan();
        Judge(logOddsOfDuels);
    }

    /// <summary>Gives the log-odds of the duels, against no parameter's doing anything.</summary>
    private double InferAndPlan()
    {
        // Equations 7 to 9.
        double logOdds = _inference.Review(_axes, _noise.Scale);

        // Equations 10 and 11.
        double horizon = DuelPlanner.Horizon(_observed, _budget);
        foreach (var axis in _axes)
        {
            axis.Step();
            axis.Adopt(_planner.Plan(axis, horizon, Jitters));
        }

        return logOdds;
    }

    /// <summary>Chooses the values that move, and weighs the games against their gaining nothing.</summary>
    private void Judge(double logOddsOfDuels)
    {
        var gainOfAll = GainOf([.. _axes.Select(axis => axis.Best)]);
        ShortList.Values(_axes, gainOfAll.Factor, _noise.Scale).CopyTo(_chosen, 0);

        // Equation 12.
        _showdown.Fade(_axes, _chosen, _noise.Variance);
        _gain = GainOf(_chosen);

        // Equation 13. The parameters share their pairs, so while those are few, chance favours many of them at once.
        double independence = _observed / (double)(_observed + _axes.Length);
        _logOdds = (independence * logOddsOfDuels) + _gain.LogOdds;
        Decide();
    }

    private GainPosterior GainOf(double[] values) =>
        GainPosterior.Of(_axes, values, _showdown, _noise.Variance, _observed);

    /// <summary>What has been found stays found, and its gain then follows the evidence.</summary>
    private void Decide()
    {
        double needed = _observed == _budget ? Odds.FoundAtEnd : Odds.FoundEarly;
        if (_logOdds > needed)
        {
            _hasFound = true;
        }

        _findings = null;
    }
}
