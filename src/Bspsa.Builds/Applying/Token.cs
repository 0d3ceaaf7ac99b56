namespace Bspsa.Builds.Applying;

internal enum TokenKind
{
    Word,
    Number,
    Text,
    Mark,

    /// <summary>The <c>#</c> that begins a preprocessor line, and the end of that line.</summary>
    DirectiveStart,
    DirectiveEnd,
}

/// <summary>A piece of source. A string's <c>Text</c> is what stands between its quotes.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Start, int End)
{
    public bool BeginsLine { get; init; }

    public bool IsWord => Kind == TokenKind.Word;

    public bool Opens => Kind == TokenKind.Mark && Text is "(" or "[" or "{";

    public bool Closes => Kind == TokenKind.Mark && Text is ")" or "]" or "}";

    /// <summary>Its text, unless it is a string, which may look like anything.</summary>
    public string Code => Kind == TokenKind.Text ? "\"" : Text;
}
