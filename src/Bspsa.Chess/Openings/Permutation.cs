using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Openings;

/// <summary>A seeded shuffle that needs no table, so a book of any size costs the same.</summary>
internal static class Permutation
{
    private const int Rounds = 6;

    /// <summary>Each run of <paramref name="count"/> numbers visits every index once, in an order of its own.</summary>
    public static int Index(ulong seed, long number, int count)
    {
        // A Feistel network permutes a power of four; repeating it until the value is in range permutes the range.
        var halfBits = (((ulong)count).Highest() / 2) + 1;
        var mask = (1UL << halfBits) - 1;
        var index = (ulong)(number % count);
        do
        {
            var keys = new Mixer(seed, number / count);
            var left = index >> halfBits;
            var right = index & mask;
            for (var round = 0; round < Rounds; round++)
            {
                var mixed = left ^ (Mixer.Combine(keys.NextBits(), right) & mask);
                left = right;
                right = mixed;
            }

            index = (left << halfBits) | right;
        }
        while (index >= (ulong)count);

        return (int)index;
    }
}
