namespace Bspsa.Chess.Openings;

/// <summary>Fixed integer mixing (SplitMix64). Stored tunes depend on every bit of it.</summary>
internal struct Mixer(ulong seed, long number)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _state = Combine(Combine(0, seed), (ulong)number);

    public static ulong Combine(ulong hash, ulong value)
    {
        var bits = (hash ^ value) + GoldenGamma;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public ulong NextBits()
    {
        _state += GoldenGamma;
        return Combine(_state, 0);
    }

    /// <summary>Uniform from 0 up to but not including the bound.</summary>
    public int Next(int bound) => (int)Math.BigMul(NextBits(), (ulong)bound, out _);
}
