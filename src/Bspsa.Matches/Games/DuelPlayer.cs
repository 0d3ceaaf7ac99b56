namespace Bspsa.Matches.Games;

/// <summary>
/// Plays pairs whose sides are builds of their own. No process outlives its pair, since its build may be replaced.
/// </summary>
internal sealed class DuelPlayer(GameRules rules, IReadOnlyList<TunedOption> parameters, CancellationToken cancellation)
    : IPairPlayer
{
    private const int BothGames = 2;

    public PairOutcome Play(Pairing pairing)
    {
        var (plus, minus) = pairing.Engines ?? throw new ArgumentException("A duel needs its builds.");
        if (plus.Launch is null || minus.Launch is null)
        {
            return Forfeit(plus.Failure, minus.Failure);
        }

        try
        {
            using var player = new EnginePairPlayer(plus.Launch, rules, parameters, cancellation, minus.Launch);
            return player.Play(pairing);
        }
        catch (PairFailedException failure) when (pairing.Suspects == (Sides.Plus | Sides.Minus))
        {
            // Each side has failed on this pair before. A held duel comes back as it is, so another try would too.
            return new PairOutcome(0, "", [failure.Fault]);
        }
    }

    public void Dispose()
    {
        // Each pair has ended its own processes.
    }

    /// <summary>A side that cannot be played loses both games, unless the other is no better.</summary>
    private static PairOutcome Forfeit(Fault? plus, Fault? minus)
    {
        var w = (minus is null ? 0 : BothGames) - (plus is null ? 0 : BothGames);
        return new PairOutcome(w, "", [.. new[] { plus, minus }.OfType<Fault>()]);
    }
}
