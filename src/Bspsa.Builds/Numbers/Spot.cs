using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>
/// A value among its neighbours: a literal with its sign, or a use of a constant with its qualifiers.
/// </summary>
internal sealed class Spot(Outline outline, int first, int token)
{
    public Outline Outline => outline;

    public Code Code => outline.Code;

    public int First => first;

    public int Token => token;

    public string Before => Code[first - 1].Code;

    public string After => Code[token + 1].Code;

    /// <summary>The bracket that holds it, or −1.</summary>
    public int Parent => Code.Parent(token);

    public Run Statement => new(outline.StatementStart(token), outline.StatementEnd(token));

    /// <summary>It is the whole of an argument or of a table's cell.</summary>
    public bool IsItem => Parent >= 0 && (Before == "," || first - 1 == Parent)
        && (After == "," || Code[token + 1].Closes);

    public bool IsDivisor => Before is "/" or "//" or "/=";

    /// <summary>
    /// The name that the operator before it joins it to: the last one of <c>a.b[i]</c> or <c>a.b(x)</c>.
    /// </summary>
    public string LeftName => IsOperator(Before) ? NameEndingAt(first - 2) : "";

    public string RightName => IsOperator(After) ? NameStartingAt(token + 2) : "";

    /// <summary>The name that it is compared with, or empty.</summary>
    public string ComparedName
    {
        get
        {
            if (IsComparison(Before) && !IsArithmetic(After))
            {
                return LeftName;
            }

            return IsComparison(After) && !IsArithmetic(Before) ? RightName : "";
        }
    }

    /// <summary>The function that takes it as a whole argument, or empty.</summary>
    public string Callee => IsItem && outline.KindOf(Parent) == BracketKind.Call ? outline.Callee(Parent) : "";

    public static Spot OfName(Outline outline, int token)
    {
        var first = token;
        while (outline.Code[first - 1].Code is "." or "::" or "->" && outline.Code[first - 2].IsWord)
        {
            first -= 2;
        }

        return new Spot(outline, first, token);
    }

    public static bool IsComparison(string mark) => mark is "<" or "<=" or ">" or ">=";

    public static bool IsArithmetic(string mark) => mark is "+" or "-" or "*" or "/" or "//" or "**";

    public bool IsWithin(BracketKind kind) => outline.Within(token).Any(opener => outline.KindOf(opener) == kind);

    /// <summary>The variable or the macro that its statement gives a value, or empty.</summary>
    public string AssignedName()
    {
        var start = outline.StatementStart(token);
        if (SourceIndex.IsDefined(Code, start + 2))
        {
            return Code[start + 2].Text;
        }

        for (var at = start; at < first; at = Code.After(at))
        {
            if (Code[at].Code is "=" or ":=" or "+=" or "-=" or "*=" or "/=")
            {
                return NameEndingAt(Declared.BeforeType(outline, at));
            }
        }

        return "";
    }

    private static bool IsOperator(string mark) => IsComparison(mark) || IsArithmetic(mark) || mark is "+=" or "-=";

    private string NameEndingAt(int last)
    {
        while (Code[last].Code is ")" or "]" && Code.Partner(last) < last)
        {
            var opener = Code.Partner(last);
            // A group has no name of its own, so its last value stands for it.
            last = outline.KindOf(opener) == BracketKind.Group ? last - 1 : opener - 1;
        }

        // In `to - 8`, the name says what the difference is.
        if (Code[last].Kind == TokenKind.Number && Code[last - 1].Code is "+" or "-")
        {
            last -= 2;
        }

        // Past a cast of Rust's.
        if (Code[last - 1].Code == "as" && Code[last - 2].IsWord)
        {
            last -= 2;
        }

        return outline.IsName(last) ? Code[last].Text : "";
    }

    private string NameStartingAt(int start)
    {
        while (Code[start].Code is "(" or "!" or "-")
        {
            start++;
        }

        while (Code[start + 1].Code is "." or "::" or "->" && Code[start + 2].IsWord)
        {
            start += 2;
        }

        return outline.IsName(start) ? Code[start].Text : "";
    }
}
