namespace Bspsa.Builds.Applying;

/// <summary>A place that gives a name its value. <c>Literal</c> is null where that is more than one literal.</summary>
internal sealed record Site(SourceFile File, int Token, SiteKind Kind, Literal? Literal)
{
    /// <summary>Whether its type takes fractions, where the source says.</summary>
    public bool? IsReal { get; init; }

    /// <summary>Only a literal that holds the start or the tuned value shows that this is the place.</summary>
    public bool NeedsProof { get; init; }

    /// <summary>The numbers that follow it in a macro or a table's row.</summary>
    public IReadOnlyList<double> Following { get; init; } = [];

    /// <summary>Its macro's definition calls it the default.</summary>
    public bool IsNamedDefault { get; init; }

    public string Place => $"{File.Name}:{File.LineOf(Literal?.Start ?? File.Code[Token].Start)}";
}

internal enum SiteKind
{
    /// <summary>A variable, a constant, a property or a <c>#define</c>.</summary>
    Definition,

    /// <summary>A macro's arguments, or a table's row.</summary>
    Row,

    /// <summary>A statement, or a field's initialiser.</summary>
    Assignment,
}
