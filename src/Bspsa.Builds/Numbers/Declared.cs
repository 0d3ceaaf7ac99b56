using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>The name that the source gives to a number, or to the table that holds it.</summary>
internal sealed record Declared(string Name, int Token)
{
    /// <summary>The most tokens in a type between a name and its value, as in <c>X: [i32; 6] =</c>.</summary>
    private const int LongestType = 12;

    /// <summary>Where it stands in a table, or among the arguments of a score: <c>[2][0]</c>.</summary>
    public string Indices { get; init; } = "";

    /// <summary>The outermost bracket of its table, or null.</summary>
    public int? Table { get; init; }

    public static Declared? Of(Spot spot, Tables tables)
    {
        var outline = spot.Outline;
        var code = spot.Code;
        var value = new Run(spot.First, spot.Token + 1);
        var indices = "";
        int? table = null;
        foreach (var opener in outline.Within(spot.Token))
        {
            if (NameOf(outline, value) is not null || !IsWholeItem(code, value, opener) || !tables.Holds(opener))
            {
                break;
            }

            if (outline.KindOf(opener) == BracketKind.Table)
            {
                table = opener;
            }

            indices = tables.IndexOf(opener, value.From) + indices;
            value = new Run(StartOfValue(outline, opener), code.Partner(opener) + 1);
        }

        return NameOf(outline, value) is { } name
            ? new Declared(code[name].Text, name) { Indices = indices, Table = table }
            : null;
    }

    /// <summary>
    /// The last token of what an <c>=</c> assigns to, past a type after a colon or a property's block.
    /// </summary>
    public static int BeforeType(Outline outline, int equals)
    {
        var code = outline.Code;
        if (code[equals - 1].Code == "}")
        {
            return code.Partner(equals - 1) - 1;
        }

        var at = equals - 1;
        for (var steps = 0; steps < LongestType && code[at].Code is not (";" or "," or "=") && !code[at].Opens; steps++)
        {
            // In Python a colon may also end the head of a branch.
            var head = code[outline.StatementStart(equals)].Code;
            if (code[at].Code == ":" && !outline.File.Dialect.HasDirectives && head is not ("if" or "elif" or "else"))
            {
                return at - 1;
            }

            at = (code[at].Closes ? Math.Min(at, code.Partner(at)) : at) - 1;
        }

        return equals - 1;
    }

    private static bool IsWholeItem(Code code, Run value, int opener)
    {
        var begins = value.From - 1 == opener || code[value.From - 1].Code is "," or ":";
        return begins && (code[value.To].Code == "," || code[value.To].Closes);
    }

    /// <summary>A bracket's value begins with the function or the type before it.</summary>
    private static int StartOfValue(Outline outline, int opener)
    {
        var code = outline.Code;
        var start = opener;
        while (code[start - 1].Code is "." or "::" or "!" or "&" or "]" || outline.IsName(start - 1))
        {
            if (SourceIndex.IsDefined(code, start - 1) || start < opener - LongestType)
            {
                break;
            }

            start = code[start - 1].Closes ? Math.Min(start - 1, code.Partner(start - 1)) : start - 1;
        }

        return start;
    }

    /// <summary>The token of the name whose whole value this is.</summary>
    private static int? NameOf(Outline outline, Run value)
    {
        var code = outline.Code;
        var before = value.From - 1;
        if (code[value.To].Code is not (";" or "," or "as") && !code[value.To].Closes)
        {
            return null;
        }

        if (before >= 0 && SourceIndex.IsDefined(code, before))
        {
            return before;
        }

        var isField = code[before].Code == ":" && code[before - 2].Code is "," or "{";
        if (!isField && code[before].Code is not ("=" or ":="))
        {
            return null;
        }

        var name = isField ? before - 1 : BeforeType(outline, before);
        while (code[name].Code == "]" && code.Partner(name) < name)
        {
            name = code.Partner(name) - 1;
        }

        // Python may assign several values to several names.
        if (outline.File.Dialect.EndsAtLine && code[name - 1].Code == "," && !outline.Within(name).Any())
        {
            return null;
        }

        // Nim exports a name with a star.
        name -= code[name].Code == "*" ? 1 : 0;
        return outline.IsName(name) ? name : null;
    }
}
