using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>Finds one literal within what a variable is initialised to.</summary>
internal static partial class Initialisers
{
    /// <summary>An element of an array. <paramref name="sizes"/> are its dimensions, where they are known.</summary>
    public static Run? Element(Code code, Run run, IReadOnlyList<int> indices, IReadOnlyList<int?> sizes)
    {
        if (indices.Count == 0)
        {
            return run;
        }

        // std::array has a second pair of braces.
        while (List(code, run) is [var only] && Depth(code, run) > indices.Count)
        {
            run = only;
        }

        if (List(code, run) is not { } items)
        {
            return null;
        }

        if (Depth(code, run) == 1 && indices.Count > 1)
        {
            var flat = indices.Index().Aggregate((int?)0, (sum, one) =>
                (one.Index == 0 ? 0 : sum * sizes.ElementAtOrDefault(one.Index)) + one.Item);
            return flat < items.Count ? items[flat.Value] : null;
        }

        return indices[0] < items.Count
            ? Element(code, items[indices[0]], [.. indices.Skip(1)], [.. sizes.Skip(1)])
            : null;
    }

    /// <summary>
    /// A literal, bare or in a type's constructor: <c>V(100)</c>. <c>Wrapper</c> is the name before the bracket.
    /// </summary>
    public static (Literal? Literal, string Wrapper) Scalar(Code code, Run run, int? half)
    {
        if (half is null && Literal.Of(code, run) is { } bare)
        {
            return (bare, "");
        }

        if (FinalBracket(code, run) is not { } bracket || code[bracket].Code == "[")
        {
            return (null, "");
        }

        var items = code.Items(bracket);
        var wrapper = bracket > run.From ? code[bracket - 1].Code : "";
        if (half is null && wrapper == "as" && items is [_, var cast])
        {
            return Scalar(code, cast, null);
        }

        if (items.Count != (half is null ? 1 : 2))
        {
            return (null, wrapper);
        }

        var inner = Scalar(code, items[half ?? 0], null);
        return (inner.Literal, inner.Wrapper == "" ? wrapper : inner.Wrapper);
    }

    /// <summary>Whether it is likely to hand its argument on unchanged, unlike <c>sqrt</c>.</summary>
    public static bool IsConstructor(string wrapper) => Constructor().IsMatch(wrapper);

    /// <summary>The bracket that ends the run, if only a name or a type stands before it.</summary>
    public static int? FinalBracket(Code code, Run run)
    {
        if (run.Length < 2 || !code[run.To - 1].Closes)
        {
            return null;
        }

        var bracket = code.Partner(run.To - 1);
        if (bracket < run.From)
        {
            return null;
        }

        var angles = 0;
        for (var i = run.From; i < bracket; i = code.After(i))
        {
            angles += code[i].Code switch { "<" => 1, ">" => -1, _ => 0 };
            if (angles == 0 && !code[i].IsWord && code[i].Code is not ("::" or "." or ">" or "[" or "&" or "@" or "!"))
            {
                return null;
            }
        }

        return bracket;
    }

    /// <summary>Null for Rust's <c>[0; 8]</c>, and where designators or directives decide the places.</summary>
    private static List<Run>? List(Code code, Run run)
    {
        if (FinalBracket(code, run) is not { } bracket)
        {
            return null;
        }

        var items = code.Items(bracket);
        // A Python tuple has no name before it.
        var isCall = code[bracket].Code == "(" && !(bracket == run.From && items.Count > 1);
        return !isCall && items.All(item => IsPlacedByOrder(code, item)) ? items : null;
    }

    private static bool IsPlacedByOrder(Code code, Run item) =>
        code[item.To].Code != ";"
        && code[item.From].Code is not ("*" or "...")
        && (code[item.From].Code != "." || code[item.From + 1].Opens)
        && code[code.After(item.From)].Code is not ("=" or ":");

    private static int Depth(Code code, Run run) =>
        List(code, run) is { } items ? 1 + items.Select(item => Depth(code, item)).Append(0).Max() : 0;

    [GeneratedRegex(@"^(|>|[A-Z][a-z]*|new|from\w*|make\w*|u?int\w*|float|double|[iuf]\d+)$")]
    private static partial Regex Constructor();
}
