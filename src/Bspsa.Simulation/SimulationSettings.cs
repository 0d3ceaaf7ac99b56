using Bspsa.Core;

namespace Bspsa.Simulation;

/// <summary>What to simulate. A null takes the landscape's own value.</summary>
internal sealed record SimulationSettings(string Landscape, Method Method)
{
    public int? Dimensions { get; init; }

    public long? Pairs { get; init; }

    public int Runs { get; init; } = 50;

    public ulong Seed { get; init; } = 1;

    public double? CEnd { get; init; }

    public double? REnd { get; init; }

    public double? Tau { get; init; }

    /// <summary>How many pairs are out at once. Each result arrives this many tickets after its own.</summary>
    public int InFlight { get; init; } = 1;

    /// <summary>Holds each duel for so many pairs that the budget has about this many for each parameter.</summary>
    public int? DuelsPerParameter { get; init; }

    /// <summary>Each run is then also an improvement, which is extended until it passes or has had so many.</summary>
    public int? Rounds { get; init; }

    /// <summary>Added to every start, bound and optimum.</summary>
    public double Shift { get; init; }
}
