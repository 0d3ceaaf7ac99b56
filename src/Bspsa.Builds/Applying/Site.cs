namespace Bspsa.Builds.Applying;

/// <summary>A place that gives a name its value. <c>Literal</c> is null where that is more than one literal.</summary>
internal sealed record Site(SourceFile File, int Token, SiteKind Kind, Literal? Literal)
{
    /// <summary>Whether its type takes fractions, where the source says.</summary>
    public bool? IsReal { get; init; }

    /// <summary>The source itself says that this is the value, as a definition or a column's name does.</summary>
    public bool IsStated { get; init; }

    /// <summary>It was reached by another name than the option's.</summary>
    public bool IsGuess { get; init; }

    public bool IsConstant { get; init; }

    /// <summary>It is a 0 or a 1 that may switch the option on or off.</summary>
    public bool MayBeFlag { get; init; }

    /// <summary>The next number, where the two may be a range.</summary>
    public double? MayBeRangeUpTo { get; init; }

    /// <summary>A number in its row that may be what the option multiplies it by.</summary>
    public double? Factor { get; init; }

    public string Place => $"{File.Name}:{Line}";

    public int Line => File.LineOf(Literal?.Start ?? File.Code[Token].Start);
}

internal enum SiteKind
{
    /// <summary>A variable, a constant, a property or a <c>#define</c>.</summary>
    Definition,

    /// <summary>A macro's arguments, or a table's row.</summary>
    Row,

    /// <summary>A statement, a field's initialiser, or a function's own variable.</summary>
    Assignment,

    /// <summary>A literal that was tuned by its place, and needs no name.</summary>
    Number,
}
