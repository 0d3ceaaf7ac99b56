using Bspsa.Chess.Openings;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches;

/// <summary>Compares two sets of values with child processes, which it starts on first use. Its calls block.</summary>
internal interface IPairPlayer : IDisposable
{
    /// <exception cref="PairFailedException">The pair has no result; replay it with a new player.</exception>
    PairOutcome Play(Pairing pairing);
}

/// <summary>One pair to play. A side among <c>Suspects</c> has failed on it, and loses if it fails again.</summary>
internal sealed record Pairing(
    long Number,
    long Seed,
    double[] Plus,
    double[] Minus,
    Opening? Opening,
    Sides Suspects = Sides.None)
{
    /// <summary>Where each side is a build of its own.</summary>
    public DuelEngines? Engines { get; init; }
}

internal sealed record DuelEngines(SideEngine Plus, SideEngine Minus);

/// <summary>A build with one side's values in it, or else why there is none.</summary>
internal sealed record SideEngine(Launch? Launch, Fault? Failure = null);

/// <summary>A pair's result <c>W</c>, from −2 to 2 for the plus side, and the faults that decided games.</summary>
internal sealed record PairOutcome(double W, string Pgn, IReadOnlyList<Fault> Faults)
{
    /// <summary>Each side won a game.</summary>
    public bool IsSplit { get; init; }
}

[Flags]
internal enum Sides
{
    None = 0,
    Plus = 1,
    Minus = 2,
}
