using System.Numerics.Tensors;

namespace Bspsa.Core;

/// <summary>
/// A prior over a few choices that the parameters learn together (empirical Bayes): the sum of their posteriors, plus
/// a first guess that counts as some parameters more.
/// </summary>
internal sealed class Pool
{
    private readonly double[] _guess;
    private readonly double[] _votes;
    private readonly double[] _weights;
    private readonly double _blur;

    /// <param name="guess">In any proportion.</param>
    /// <param name="guessVotes">How many parameters the guess counts as.</param>
    /// <param name="blur">The share of each vote that goes to each neighbouring choice.</param>
    public Pool(double[] guess, double guessVotes, double blur = 0)
    {
        double total = guess.Sum();
        _weights = [.. guess.Select(g => g / total)];
        _guess = [.. _weights.Select(g => g * guessVotes)];
        _votes = [.. _guess];
        _blur = blur;
    }

    public ReadOnlySpan<double> Weights => _weights;

    public void Vote(ReadOnlySpan<double> posterior)
    {
        double total = TensorPrimitives.Sum(posterior);
        for (int i = 0; i < _votes.Length; i++)
        {
            double neighbours = posterior[Math.Max(i - 1, 0)] + posterior[Math.Min(i + 1, _votes.Length - 1)];
            _votes[i] += (((1 - (2 * _blur)) * posterior[i]) + (_blur * neighbours)) / total;
        }
    }

    public void Count()
    {
        TensorPrimitives.Divide(_votes, TensorPrimitives.Sum<double>(_votes), _weights);
        _guess.CopyTo(_votes, 0);
    }

    public void Walk(StateWalk walk) => walk.Visit(_weights);
}
