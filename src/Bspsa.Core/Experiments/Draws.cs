using System.Runtime.Intrinsics;

namespace Bspsa.Core.Experiments;

/// <summary>What a stream of random numbers is for. Stored tunes depend on these values.</summary>
internal enum DrawPurpose
{
    Perturbation = 1,
    Judge = 3,
    Landscape = 4,
    Game = 5,
    Choice = 6,
}

/// <summary>
/// Random numbers that depend only on a seed, a purpose and a number (SplitMix64). <see cref="Random"/> does not
/// promise the same sequence on every .NET version, and a resumed tune needs that.
/// </summary>
internal struct Draws(ulong seed, DrawPurpose purpose, long number)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private const int DrawBits = 64;
    private const int DoubleBits = 53;
    private const int SignBit = 63;
    private const int Lanes = 4;

    private ulong _state = Mix(Mix(seed + (GoldenGamma * (ulong)purpose)) + (GoldenGamma * (ulong)number));

    public ulong NextBits()
    {
        _state += GoldenGamma;
        return Mix(_state);
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double NextUniform() => (NextBits() >> (DrawBits - DoubleBits)) * (1.0 / (1UL << DoubleBits));

    /// <summary>Standard normal (Box and Muller).</summary>
    public double NextNormal() => Math.Sqrt(-2 * Math.Log(1 - NextUniform())) * Math.Cos(Math.Tau * NextUniform());

    /// <summary>Fills with uniforms in [0, 1).</summary>
    public void FillUniform(Span<double> values)
    {
        foreach (ref double value in values)
        {
            value = NextUniform();
        }
    }

    /// <summary>Fills with +1 and −1, each as likely as the other.</summary>
    public void FillSigns(Span<double> signs)
    {
        // Each lane turns a different bit of the draw into the sign of 1.0.
        var lanes = Vector256.Create(8UL, 4, 2, 1);
        for (int start = 0; start < signs.Length; start += DrawBits)
        {
            ulong bits = NextBits();
            int i = start;
            int end = Math.Min(start + DrawBits, signs.Length);
            for (; i + Lanes <= end; i += Lanes, bits >>= Lanes)
            {
                var isClear = Vector256.Equals(Vector256.Create(bits) & lanes, Vector256<ulong>.Zero);
                ((isClear << SignBit).AsDouble() | Vector256<double>.One).CopyTo(signs[i..]);
            }

            for (; i < end; i++, bits >>= 1)
            {
                signs[i] = (2 * (int)(bits & 1)) - 1;
            }
        }
    }

    /// <summary>The numbers are those of SplitMix64.</summary>
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
