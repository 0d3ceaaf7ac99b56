namespace Bspsa.Chess.Openings;

/// <summary>What a book may hold. The defaults are far above real use, and bound the memory used.</summary>
internal sealed record BookLimits
{
    /// <summary>Skipped openings count too.</summary>
    public int Openings { get; init; } = 20_000_000;

    public int Lines { get; init; } = 1_000_000_000;

    public int LineLength { get; init; } = 1_000_000;

    /// <summary>Lines of other text before the first opening.</summary>
    public int PreambleLines { get; init; } = 100;

    public int VariationDepth { get; init; } = 200;

    public int PliesPerGame { get; init; } = 2_000;

    /// <summary>A game's later moves are not read.</summary>
    public int PliesKept { get; init; } = int.MaxValue;

    public int TotalPlies { get; init; } = 400_000_000;
}
