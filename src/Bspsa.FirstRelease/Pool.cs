using System.Numerics.Tensors;
using Bspsa.Core.Experiments;

namespace Bspsa.FirstRelease;

/// <summary>
/// A prior over a few choices that the parameters learn together. Rival guesses at it are weighed by how well they
/// explain all the parameters. Their blend counts as some parameters, and the posteriors of the real ones are added
/// to it (empirical Bayes), so that many parameters can overrule every guess.
/// </summary>
internal sealed class Pool
{
    // The guesses are crude and the parameters not quite independent, so a parameter counts for a little less.
    private const double Caution = 0.8;

    private readonly double[][] _guesses;
    private readonly double[] _firstLogOdds;
    private readonly double[] _logOdds;
    private readonly double[] _votes;
    private readonly double[] _weights;
    private readonly double _guessVotes;

    /// <param name="guessVotes">How many parameters the blend of guesses counts as.</param>
    /// <param name="guesses">Each with its odds and its weights for the choices, both in any proportion.</param>
    public Pool(double guessVotes, IReadOnlyList<(double Odds, double[] Weights)> guesses)
    {
        _guessVotes = guessVotes;
        _guesses = [.. guesses.Select(guess => Shares(guess.Weights))];
        _firstLogOdds = [.. guesses.Select(guess => Math.Log(guess.Odds))];
        _logOdds = [.. _firstLogOdds];
        _votes = new double[_guesses[0].Length];
        _weights = new double[_votes.Length];
        Count();
    }

    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>Takes one parameter's posterior under <see cref="Weights"/>, in any proportion.</summary>
    public void Vote(ReadOnlySpan<double> posterior)
    {
        TensorPrimitives.MultiplyAdd(posterior, 1 / TensorPrimitives.Sum(posterior), _votes, _votes);
        Span<double> likelihood = stackalloc double[_weights.Length];
        TensorPrimitives.Divide(posterior, _weights, likelihood);
        for (int guess = 0; guess < _guesses.Length; guess++)
        {
            _logOdds[guess] += Caution * Math.Log(TensorPrimitives.Dot<double>(likelihood, _guesses[guess]));
        }
    }

    /// <summary>Makes the weights what the votes since the last count say.</summary>
    public void Count()
    {
        TensorPrimitives.Subtract(_logOdds, TensorPrimitives.Max<double>(_logOdds), _logOdds);
        TensorPrimitives.SoftMax<double>(_logOdds, _logOdds);
        for (int guess = 0; guess < _guesses.Length; guess++)
        {
            TensorPrimitives.MultiplyAdd(_guesses[guess], _guessVotes * _logOdds[guess], _votes, _votes);
        }

        TensorPrimitives.Divide(_votes, TensorPrimitives.Sum<double>(_votes), _weights);
        Array.Clear(_votes);
        _firstLogOdds.CopyTo(_logOdds, 0);
    }

    public void Walk(StateWalk walk) => walk.Visit(_weights);

    private static double[] Shares(double[] weights)
    {
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }
}
