namespace Bspsa.Core;

/// <summary>What a stream of random numbers is for. Stored tunes depend on these values.</summary>
internal enum DrawPurpose
{
    Perturbation = 1,
    Opening = 2,
    Judge = 3,
    Landscape = 4,
    Game = 5,
}

/// <summary>
/// Random numbers that depend only on a seed, a purpose and a number (SplitMix64). <see cref="Random"/> does not
/// promise the same sequence on every .NET version, and a resumed tune needs that.
/// </summary>
internal struct Draws(ulong seed, DrawPurpose purpose, long number)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix(seed + (GoldenGamma * (ulong)purpose)) + (GoldenGamma * (ulong)number));

    public ulong NextBits() => Mix(_state += GoldenGamma);

    /// <summary>Uniform in [0, 1).</summary>
    public double NextUniform() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
