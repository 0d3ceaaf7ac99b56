namespace Bspsa.Simulation;

/// <summary>Means over the runs, in Elo. A share is null when there is nothing to count.</summary>
internal sealed record SimulationResult
{
    public required int Dimensions { get; init; }

    public required long Pairs { get; init; }

    public required int PairsPerDuel { get; init; }

    public required int Runs { get; init; }

    public required double StartLoss { get; init; }

    public required double GainMean { get; init; }

    /// <summary>The standard deviation of one run's gain; 0 after a single run.</summary>
    public required double GainSd { get; init; }

    public double LeftMean => StartLoss - GainMean;

    /// <summary>The share of 95% intervals that held the optimum, among the parameters that have one.</summary>
    public double? OptimumCoverage { get; init; }

    /// <summary>The same, among those of them that the method said matter.</summary>
    public double? MattersCoverage { get; init; }

    /// <summary>The share of runs whose 95% interval for the gain held the true gain.</summary>
    public double? GainCoverage { get; init; }

    /// <summary>The gain that the method stated, to set beside <see cref="GainMean"/>.</summary>
    public double? StatedGainMean { get; init; }

    /// <summary>The width of its 95% interval.</summary>
    public double? GainWidthMean { get; init; }

    /// <summary>The share of runs that ended with a value away from its start.</summary>
    public double? MovedShare { get; init; }

    /// <summary>What would be left if a run that found nothing took its best guess.</summary>
    public double? LeftByGuessMean { get; init; }

    /// <summary>The share of runs that ended in the better of two basins.</summary>
    public double? BetterBasinShare { get; init; }

    /// <summary>The share of the parameters that do nothing which ended at their start.</summary>
    public double? DeadAtStartShare { get; init; }

    /// <summary>The Elo that the adaptive method gave up, so as to leave parameters at their start.</summary>
    public double? ForgoneMean { get; init; }

    /// <summary>What the second half of the budget was forecast to gain, halfway through.</summary>
    public double? ForecastMean { get; init; }

    /// <summary>What it then gained.</summary>
    public double? LaterGainMean { get; init; }

    /// <summary>Of the runs as improvements, those that passed in some round.</summary>
    public double? PassedShare { get; init; }
}
