using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;

namespace Bspsa.Core.Optimisation;

/// <summary>A Gaussian posterior over what each alternative of one choice adds to a pair's result.</summary>
internal sealed class ChoiceBelief
{
    /// <summary>In Elo: most switches are worth a few, and some a hundred.</summary>
    private const double PriorSd = 30;

    /// <summary>Twice the spread, since the aim is to be sure at the end, and a lost game costs nothing.</summary>
    private const double Boldness = 2;

    // Leads, in standard deviations: the one that leaves the start, and the one that shows that the choice matters.
    private const double LeadToMove = 1;
    private const double LeadToMatter = 3;

    private readonly int _start;
    private readonly int _count;
    private readonly double[] _mean;
    private readonly double[] _covariance;

    public ChoiceBelief(Parameter parameter)
    {
        _start = (int)parameter.Start;
        _count = (int)parameter.Max + 1;
        _mean = new double[_count];
        _covariance = new double[_count * _count];
        for (int i = 0; i < _count; i++)
        {
            _covariance[(i * _count) + i] = Math.Pow(PriorSd * EloScale.Kappa, 2);
        }
    }

    private int Leader => Enumerable.Range(0, _count).MaxBy(i => _mean[i]);

    /// <summary>
    /// The leader against a rival that may yet be better, which is drawn by Thompson sampling. Once none may be,
    /// both sides have the leader, and the choice adds no noise to the other parameters' pairs.
    /// </summary>
    public (int Plus, int Minus) Propose(ref Draws draws)
    {
        int leader = Leader;
        int rival = leader;
        double lead = 0;
        for (int i = 0; i < _count; i++)
        {
            double spread = Boldness * Math.Sqrt(Variance(i, leader));
            double drawn = Difference(i, leader) + (spread * Math.Abs(draws.NextNormal()));
            if (drawn > lead)
            {
                rival = i;
                lead = drawn;
            }
        }

        bool isLeaderPlus = draws.NextUniform() < 0.5;
        return isLeaderPlus ? (leader, rival) : (rival, leader);
    }

    public double Difference(int one, int other) => _mean[one] - _mean[other];

    public double Variance(int one, int other) =>
        Math.Max(0, At(one, one) + At(other, other) - (2 * At(one, other)));

    /// <summary>A Kalman step, on a surprise of the given variance.</summary>
    public void Observe(int plus, int minus, double surprise, double variance)
    {
        double[] gain = [.. Enumerable.Range(0, _count).Select(i => At(i, plus) - At(i, minus))];
        for (int i = 0; i < _count; i++)
        {
            _mean[i] += gain[i] * surprise / variance;
            for (int j = 0; j < _count; j++)
            {
                _covariance[(i * _count) + j] -= gain[i] * gain[j] / variance;
            }
        }
    }

    /// <summary>The start stays unless the leader is ahead of it by a standard deviation.</summary>
    public ParameterFinding Report()
    {
        double Margin(int one, int other) => Difference(one, other) / Math.Sqrt(Variance(one, other));
        int best = Margin(Leader, _start) > LeadToMove ? Leader : _start;
        double elo = Difference(best, _start) / EloScale.Kappa;
        double spread = EloScale.Z95 * Math.Sqrt(Variance(best, _start)) / EloScale.Kappa;
        bool matters = Enumerable.Range(0, _count).Any(i => Margin(best, i) > LeadToMatter);
        return new ParameterFinding(
            best,
            Elo: new Estimate(elo, elo - spread, elo + spread),
            Influence: matters ? Influence.Matters : Influence.Unclear);
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(_mean);
        walk.Visit(_covariance);
    }

    private double At(int row, int column) => _covariance[(row * _count) + column];
}
