using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>Recognises the ways in which engines give a tunable its value.</summary>
internal sealed partial class SiteFinder(SourceIndex index)
{
    private static readonly string[] NoTypes = ["return", "else", "do", "case", "in", "await", "throw"];

    public IEnumerable<Site> Find(Target target) => index.Occurrences(target.Word)
        .Where(place => target.Scope is not { } scope || place.File.Code.IsInScope(place.Token, scope)
            || (place.File.Code[place.Token - 1].Code == "::" && place.File.Code[place.Token - 2].Code == scope))
        .Select(place => Defined(place.File, place.Token, target)
            ?? (target is { Indices: [], Half: null } ? InRow(place.File, place.Token) : null))
        .OfType<Site>();

    private static bool? IsRealType(IEnumerable<Token> type) =>
        type.Select(word => RealType().IsMatch(word.Code) ? true : WholeType().IsMatch(word.Code) ? false : (bool?)null)
            .FirstOrDefault(isReal => isReal is not null);

    private static Site Row(SourceFile file, int token, IEnumerable<Run> items)
    {
        var literals = items.Select(item => Literal.Of(file.Code, item)).ToList();
        return new Site(file, token, SiteKind.Row, literals.FirstOrDefault())
        {
            Following = [.. literals.Skip(1).OfType<Literal>().Where(one => !one.IsBoolean).Select(one => one.Value)],
        };
    }

    private static bool IsNumberLike(Code code, int token) =>
        code[token].Kind == TokenKind.Number || code[token].Code is "-" or "+" or "(" or "true" or "false";

    /// <summary>Steps over dimensions, a Rust type and C# accessors, to what begins the value.</summary>
    private static int AfterDeclarator(Code code, int token, List<Run> dimensions, List<Token> type)
    {
        var at = token + 1;
        for (; code[at].Code == "["; at = code.After(at))
        {
            dimensions.Add(new Run(at + 1, code.Partner(at)));
        }

        if (code[at].Code == "{" && code[at + 1].Code is "get" or "init")
        {
            return code.After(at);
        }

        var end = at + 1;
        while (code[at].Code == ":" && (code[end].IsWord || code[end].Code is "::" or "[" or "&" or "<" or ">"))
        {
            end = code.After(end);
        }

        if (end > at + 1 && code[end].Code == "=")
        {
            type.AddRange(Enumerable.Range(at, end - at).Select(i => code[i]));
            return end;
        }

        return at;
    }

    /// <summary>The tokens before a declared name. Empty if it is only being assigned to.</summary>
    private static List<Token> TypeBefore(Code code, int token)
    {
        while (code[token - 1].Code == "::")
        {
            token -= 2;
        }

        var previous = code[token - 1];
        if (previous.Code == "," && (code.Parent(token) < 0 || code[code.Parent(token)].Code == "{"))
        {
            // int a = 1, b = 2; in which an earlier value may end in a brace.
            var first = token - 1;
            while (code[first - 1].Code != ";" && !code[first - 1].Opens
                && !(code[first - 1].Code == "}" && code[first].Code != ","))
            {
                first = code[first - 1].Closes ? Math.Min(code.Partner(first - 1), first - 1) : first - 1;
            }

            return code[first + 1].IsWord || code[first + 1].Code == "::" ? [code[first + 1], code[first]] : [];
        }

        return (previous.IsWord && !NoTypes.Contains(previous.Code)) || previous.Code is ">" or "]"
            ? [.. code.Before(token)]
            : [];
    }

    private Site? Defined(SourceFile file, int token, Target target)
    {
        var (code, dimensions, type) = (file.Code, new List<Run>(), new List<Token>());
        if (!code[token].IsWord)
        {
            return null;
        }

        if (SourceIndex.IsDefined(code, token))
        {
            return code[token + 1].Start == code[token].End ? null : Valued(file, token, token + 1, target, []);
        }

        var at = AfterDeclarator(code, token, dimensions, type);
        type.AddRange(TypeBefore(code, token));
        var (isDeclared, mark) = (type.Count > 0, code[at].Code);
        var isArgument = code.Parent(token) >= 0 && code[code.Parent(token)].Code == "("
            && code[code.Parent(token) - 1].Code != "!" && code[code.Parent(token) - 2].Code != "!";
        var isField = mark == ":" && IsNumberLike(code, at + 1)
            && (isDeclared ? file.Name is [.., '.', 'r', 's'] : code[token - 1].Code is "{" or "," or ";");
        var isConstructed = isDeclared && mark is "{" or "(" && code[code.After(at)].Code is ";" or ","
            && (IsNumberLike(code, at + 1) || code[at + 1].Code is "{" or "\"" || dimensions.Count > 0);
        if (isArgument || !(mark == "=" || isField || isConstructed || (mark == "=>" && isDeclared))
            || (!isDeclared && dimensions.Count > 0))
        {
            return null;
        }

        var sizes = dimensions.Select(size => size.Length == 1 ? index.IndexValue(code[size.From].Code) : null);
        var site = Valued(file, token, isConstructed ? at : at + 1, target, [.. sizes]);
        var end = code.Expression(at + 1).To;
        if (site.Kind == SiteKind.Definition && !isDeclared)
        {
            // name = 5, 1, 9; in a table that a macro reads.
            var isRow = code[end].Code == "," && IsNumberLike(code, end + 1);
            var isMember = code.Parent(token) >= 0 && code.Before(code.Parent(token)).Any(word => word.Code == "enum");
            site = site with { Kind = isRow || isMember ? SiteKind.Definition : SiteKind.Assignment };
        }

        return site with { IsReal = IsRealType(type) };
    }

    private static Site Valued(SourceFile file, int token, int from, Target target, IReadOnlyList<int?> sizes)
    {
        var (code, site) = (file.Code, new Site(file, token, SiteKind.Definition, null));
        if (Initialisers.Element(code, code.Expression(from), target.Indices, sizes) is not { } value)
        {
            return site;
        }

        var (literal, wrapper) = Initialisers.Scalar(code, value, target.Half);
        var isTunableType = Tunable().IsMatch(wrapper) || code.Before(token).Any(word => Tunable().IsMatch(word.Code));
        if (literal is null && target is { Indices: [], Half: null } && isTunableType
            && Initialisers.FinalBracket(code, value) is { } bracket && code[bracket].Code != "[")
        {
            // Param name("name", 5, 1, 9)
            return Row(file, token, code.Items(bracket).SkipWhile(item => code[item.From].Kind == TokenKind.Text));
        }

        return site with { Literal = literal, NeedsProof = !Initialisers.IsConstructor(wrapper) };
    }

    /// <summary>TUNE(name, 5, 1, 9), or { "name", 5, 1, 9 }.</summary>
    private Site? InRow(SourceFile file, int token)
    {
        var (code, bracket) = (file.Code, file.Code.Parent(token));
        if (bracket < 0 || code[token + 1].Code != "," || code[token - 1].Code is not ("," or "(" or "{")
            || SourceIndex.IsDefined(code, bracket - 1))
        {
            return null;
        }

        var callee = code[bracket - 1].Code == "!" ? code[bracket - 2] : code[bracket - 1];
        var isMacro = callee.IsWord && !callee.Code.Any(char.IsLower) && !code.IsInFunction(token)
            && code[bracket - 2].Code is ";" or "{" or "}" or ")" or "]";
        var isTuple = !callee.IsWord && callee.Code is "," or "{" or "[" or "(" or "=" or ";" or ")";
        var isRow = (callee.IsWord && Tunable().IsMatch(callee.Code)) || isMacro
            || (code[token].IsWord ? isTuple && IsInMacro(code, bracket) : isTuple || callee.Code == "new");
        var items = code.Items(bracket);
        var place = items.FindIndex(item => item.From == token);
        if (!isRow || place is < 0 or > 2)
        {
            return null;
        }

        var first = items.FindIndex(place + 1, item => IsNumberLike(code, item.From));
        var names = index.MacroParameters(callee.Code).ToList();
        var named = names.Select(list => Array.FindIndex(list, DefaultName().IsMatch)).FirstOrDefault(at => at > place);
        if (named > 0 && named < items.Count)
        {
            return Row(file, token, items.Skip(named)) with { IsNamedDefault = true };
        }

        // TUNE(name, 1, 9) only gives a range to a variable that is defined elsewhere.
        return first < 0 || names.Any(list => first < list.Length && BoundName().IsMatch(list[first]))
            ? null
            : Row(file, token, items.Skip(first)) with { NeedsProof = first > place + 1 };
    }

    private static bool IsInMacro(Code code, int bracket) =>
        code.Parent(bracket) >= 0 && code[code.Parent(bracket) - 1].Code == "!" && !code.IsInFunction(bracket);

    [GeneratedRegex("tun(e|ab|ing)|param|spsa|option|spin", RegexOptions.IgnoreCase)]
    private static partial Regex Tunable();

    [GeneratedRegex("^_*(def|val|init|start|v_*$)", RegexOptions.IgnoreCase)]
    private static partial Regex DefaultName();

    [GeneratedRegex("^_*(min|lo|max|hi|step)", RegexOptions.IgnoreCase)]
    private static partial Regex BoundName();

    [GeneratedRegex("^(float|double|decimal|f32|f64)$")]
    private static partial Regex RealType();

    [GeneratedRegex(@"^(u?int\w*|u?long|u?short|unsigned|size_t|[iu](8|16|32|64|size))$")]
    private static partial Regex WholeType();
}
