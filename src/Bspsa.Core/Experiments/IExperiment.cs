namespace Bspsa.Core.Experiments;

/// <summary>Chooses pairs to play and learns from their results: a tune, a calibration or a comparison.</summary>
internal interface IExperiment
{
    /// <summary>
    /// Writes the values for a ticket, in bounds and rounded. Tickets are numbered from 1 to the budget, and a lost
    /// one is proposed again, so this changes no state and draws only from the seed and the number. The tickets of a
    /// held duel get the same values only until the next result, so ask once for each duel and keep the answer.
    /// </summary>
    PairKind Propose(long ticket, Span<double> plus, Span<double> minus);

    /// <summary>
    /// Applies a result, however late, with the kind that it was proposed as. Reads no clock and draws no random
    /// number.
    /// </summary>
    void Observe(long ticket, PairKind kind, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus, double w);

    /// <summary>Changes the budget of pairs, to no fewer than have been observed.</summary>
    void Extend(long pairs);

    /// <summary>Everything learned so far, and the budget.</summary>
    double[] Save();

    /// <summary>Makes a fresh instance go on, bit for bit, as the saved one would have.</summary>
    /// <exception cref="InvalidDataException">The state has another layout.</exception>
    void Restore(ReadOnlySpan<double> state);
}
