namespace Bspsa.Core.Experiments;

/// <summary>
/// Says which duel a ticket belongs to, and what is random about that duel. The pairs of a held duel share its error,
/// which is the effect of all the other parameters. So held duels come in rounds. A round makes its random choices
/// once, and its duels differ only in which way round each parameter plays. Those signs are the rows of a Hadamard
/// matrix, so over a round each parameter's effect cancels from the evidence about every other.
/// </summary>
internal sealed class DuelSchedule
{
    private readonly ulong _seed;

    // Paley's matrix: row r and column i have the sign at (r + i) mod q, and one more row has no sign reversed.
    private readonly bool[] _isReversed;

    public DuelSchedule(OptimiserSettings settings)
    {
        _seed = settings.Seed;
        PairsPerDuel = settings.PairsPerDuel;
        _isReversed = PairsPerDuel > 1 ? SquaresModulo(PaleyPrime(settings.Parameters.Count)) : [];
    }

    public int PairsPerDuel { get; }

    public int DuelsPerRound => _isReversed.Length + 1;

    public long PairsPerRound => (long)DuelsPerRound * PairsPerDuel;

    /// <summary>Duels are numbered from 1, as tickets are.</summary>
    public static long DuelOf(long ticket, int pairsPerDuel) => ((ticket - 1) / pairsPerDuel) + 1;

    public static long FirstTicketOf(long duel, int pairsPerDuel) => ((duel - 1) * pairsPerDuel) + 1;

    public long DuelOf(long ticket) => DuelOf(ticket, PairsPerDuel);

    /// <summary>The ticket that stands for all those of the same duel.</summary>
    public long FirstTicketBeside(long ticket) => FirstTicketOf(DuelOf(ticket), PairsPerDuel);

    /// <summary>The random numbers of the ticket's round. A duel that is not held is a round by itself.</summary>
    public Draws DrawsFor(long ticket, DrawPurpose purpose)
    {
        long round = ((DuelOf(ticket) - 1) / DuelsPerRound) + 1;
        return new Draws(_seed, purpose, round);
    }

    /// <summary>Turns the values that the round drew into those of the ticket's duel.</summary>
    public void Orient(long ticket, Span<double> plus, Span<double> minus)
    {
        int row = (int)((DuelOf(ticket) - 1) % DuelsPerRound);
        if (row == _isReversed.Length)
        {
            return;
        }

        for (int i = 0; i < plus.Length; i++)
        {
            if (_isReversed[(row + i) % _isReversed.Length])
            {
                (plus[i], minus[i]) = (minus[i], plus[i]);
            }
        }
    }

    /// <summary>The least prime q that gives so many columns. Paley's matrix needs q mod 4 to be 3.</summary>
    private static int PaleyPrime(int columns)
    {
        int q = 3;
        while (q < columns || !IsPrime(q))
        {
            q += 4;
        }

        return q;
    }

    private static bool IsPrime(int number) =>
        Enumerable.Range(2, (int)Math.Sqrt(number) - 1).All(divisor => number % divisor != 0);

    /// <summary>For each remainder, whether some square has it.</summary>
    private static bool[] SquaresModulo(int q)
    {
        var isSquare = new bool[q];
        for (long root = 0; root < q; root++)
        {
            isSquare[root * root % q] = true;
        }

        return isSquare;
    }
}
