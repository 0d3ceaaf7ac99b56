using Bspsa.Builds.Applying;
using Bspsa.Formats.Parameters;

namespace Bspsa.Builds.Numbers;

/// <summary>One literal of a file, with what the source says of it.</summary>
internal sealed record Candidate(Spot Spot, Literal Literal)
{
    public Declared? Declared { get; init; }

    public RangedRow? Row { get; init; }

    /// <summary>Where its name is used, if it has one.</summary>
    public IReadOnlyList<Spot> Uses { get; init; } = [];

    public SourceFile File => Spot.Outline.File;

    public double Size => Math.Abs(Literal.Value);

    /// <summary>Its own name or its table's, or empty.</summary>
    public string Name => Row?.Name ?? Declared?.Name ?? "";

    public bool IsCell => Row is null && Declared is { Indices: not "" };

    /// <summary>It is one half of a middlegame and endgame score, as in <c>S(12, 30)</c>.</summary>
    public bool IsInScore => Spot.Callee is "S" or "s" or "SPAIR" or "Pack" || Vocabulary.Worths.IsIn(Spot.Callee);

    public NumberSite Site => SiteLiterals.SiteOf(File, Literal.Start);

    /// <summary>The site of its digits, without its sign.</summary>
    public NumberSite UnsignedSite => SiteLiterals.SiteOf(File, Spot.Code[Spot.Token].Start);
}
