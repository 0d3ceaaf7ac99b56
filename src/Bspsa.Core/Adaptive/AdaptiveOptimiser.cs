using Bspsa.Core.Experiments;
using static Bspsa.Core.Adaptive.Constants;

namespace Bspsa.Core.Adaptive;

/// <summary>
/// Learns each parameter's loss f as a curve, from E[w] = 2 tanh(D/2) with D = Σ f(θ−) − f(θ+). A result adds to each
/// parameter's evidence, in O(n). Now and then a review turns the evidence into beliefs and plans the next duels.
/// </summary>
internal sealed class AdaptiveOptimiser : IOptimiser
{
    private readonly ulong _seed;
    private readonly Profile[] _profiles;
    private readonly Edition _edition;
    private readonly EditionConstants _own;
    private readonly Priors _priors;
    private readonly Couplings? _couplings;
    private readonly Masking? _masking;
    private readonly Reviewer _reviewer;
    private readonly Surprises _surprises;
    private readonly (Position Plus, Position Minus)[] _played;
    private long _pairs;
    private long _observed;
    private long _reviewed;
    private long _inherited;

    public AdaptiveOptimiser(OptimiserSettings settings, bool seeksCurvature = false)
    {
        _seed = settings.Seed;
        _pairs = settings.Pairs;
        (_edition, _own) = (settings.Edition, EditionConstants.Of(settings.Edition));
        _profiles = [.. settings.Parameters.Select(parameter => new Profile(parameter, _edition))];
        _priors = new Priors(_edition);
        _couplings = _edition == Edition.First ? null : new Couplings(_profiles.Length);
        _masking = _edition == Edition.First || _profiles.Length < LeastProbed ? null : new Masking(_seed, _profiles);
        _reviewer = new Reviewer(_priors, _own, seeksCurvature);
        _surprises = new Surprises(settings.Tau, _own);
        _played = new (Position, Position)[_profiles.Length];
        if (settings.Inheritance is { } earlier)
        {
            Inherit(earlier);
        }
    }

    public IReadOnlyList<Profile> Profiles => _profiles;

    public double MaskingStrength => _masking?.Strength ?? 0;

    private StateLayout Layout => _edition == Edition.First ? StateLayout.Adaptive : StateLayout.CoupledAdaptive;

    private double ReviewGap => Math.Max(
        LeastReviewGap + (_profiles.Length / 10),
        Math.Min(Growth * _reviewed, (double)Math.Max(_pairs, _reviewed) / _own.LeastReviews));

    public void Propose(long ticket, Span<double> plus, Span<double> minus)
    {
        if (_masking is not null && Masking.IsProbe(ticket))
        {
            _masking.Propose(ticket, _surprises.Scale, plus, minus);
            return;
        }

        // Four bits a parameter choose a duel, and which of its sides is the plus.
        var draws = new Draws(_seed, DrawPurpose.Perturbation, ticket);
        ulong bits = 0;
        for (int i = 0; i < _profiles.Length; i++, bits >>= 4)
        {
            bits = i % 16 == 0 ? draws.NextBits() : bits;
            var sides = _profiles[i].Sides;
            int side = (int)(bits % (2 * Profile.Duels));
            (plus[i], minus[i]) = (sides[side], sides[side ^ 1]);
        }
    }

    public void Observe(long ticket, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        // A probe moves every parameter the same way, so none of them can take its surprise as its own.
        if (_masking is not null && Masking.IsProbe(ticket))
        {
            _masking.Observe(ticket, w);
        }
        else
        {
            AddEvidence(plus, minus, w);
        }

        if (++_observed - _reviewed >= ReviewGap || _observed == _pairs)
        {
            Review();
        }
    }

    public Findings Report() => new Reporter(_profiles, _surprises, _edition, _masking).Report(
        [.. _couplings?.Links ?? []], _reviewed > 0, Math.Max(_pairs - _observed, 0), _pairs - _inherited);

    public Inheritance Bequeath() =>
        new(_profiles.ToDictionary(profile => profile.Name, profile => profile.Bequeath()), _observed, _surprises.Tau);

    public void Extend(long pairs)
    {
        // A budget of time can end at the pairs that are in.
        if ((_pairs = _inherited + pairs) == _observed && _observed > _reviewed)
        {
            Review();
        }
    }

    public double[] Save() => StateWalk.Save(Layout, Walk);

    public void Restore(ReadOnlySpan<double> state) => StateWalk.Restore(Layout, Walk, state);

    public void Walk(StateWalk walk)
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

        if (_couplings is not null)
        {
            walk.Visit(ref _inherited);
            _couplings.Walk(walk);
        }

        _masking?.Walk(walk);
    }

    /// <summary>Pairs that still count are counted as the first of this tune.</summary>
    private void Inherit(Inheritance earlier)
    {
        foreach (var profile in _profiles.Where(profile => earlier.Parameters.ContainsKey(profile.Name)))
        {
            profile.Inherit(earlier.Parameters[profile.Name], earlier.IsDoubted, earlier.Tau);
        }

        _surprises.Inherit(earlier.Tau, hasSignal: !earlier.IsDoubted);
        _observed = _reviewed = _inherited = earlier.IsDoubted ? 0 : earlier.Pairs;
        _pairs += _inherited;
        for (int round = 0; round < SettlingReviews; round++)
        {
            Reconsider();
        }
    }

    private void AddEvidence(ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w)
    {
        double expected = 2 * Math.Tanh(Locate(plus, minus) / 2);

        // dE[w]/dD, which is also how the variance of w falls as a pair grows lopsided.
        double slope = Math.Max(1 - (expected * expected / 4), LeastSlope);
        for (int i = 0; i < _profiles.Length; i++)
        {
            _profiles[i].Evidence.Add(_played[i].Plus, _played[i].Minus, slope, w - expected);
        }

        _couplings?.Observe(slope, w - expected);
        _surprises.Observe(w, (w - expected) / Math.Sqrt(slope));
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
            _couplings?.SetPlayed(i, profile.StretchedAt(_played[i].Plus), profile.StretchedAt(_played[i].Minus));
        }

        return advantage + (_couplings?.Expected() ?? 0);
    }

    private void Review()
    {
        double worth = _surprises.Review();
        Reconsider();
        _reviewed = _observed;

        double fade = worth * Math.Pow(_observed / (_observed + ReviewGap), _own.FadePower);
        _couplings?.Fade(fade);
        foreach (var profile in _profiles)
        {
            profile.Evidence.Fade(fade);
        }
    }

    private void Reconsider()
    {
        _masking?.Review(_surprises.Scale);
        double horizon = LeastHorizon + (_own.HorizonShare * Math.Max(_pairs, _observed));
        var outlook = new Outlook(_surprises.Scale, _surprises.Tau, horizon, _profiles.Length)
        {
            Masking = MaskingStrength,
        };
        if (_couplings is null)
        {
            _reviewer.Review(_profiles, outlook);
            return;
        }

        double[] held = [.. _profiles.Select(profile => profile.Belief.Value)];
        _couplings.Learn(_profiles, _surprises.Tau);
        _reviewer.Review(_profiles, outlook);
        JointOptimum.Solve(_profiles, held, [.. _couplings.Links]);
        foreach (var profile in _profiles)
        {
            profile.CentreStretch(profile.Belief.Value);
            Reporter.Steady(profile);
        }

        _couplings.Recentre(_profiles, [.. _profiles.Zip(held, (profile, was) => -profile.StretchedAt(was))]);
    }
}
