namespace Bspsa.Builds.Applying;

/// <summary>Recognises the ways in which engines give a tunable its value.</summary>
internal sealed class SiteFinder(SourceIndex index)
{
    public IEnumerable<Site> Find(Target target)
    {
        var sites = index.Occurrences(target.Word)
            .Where(place => target.Scope is not { } scope || IsInScope(place.File.Code, place.Token, scope))
            .SelectMany(place => At(place.File, place.Token, target));
        if (target.IsWhole)
        {
            var fields = index.Occurrences(target.Word)
                .SelectMany(place => new FieldSites(index).Of(place.File.Code, place.Token));
            sites = sites.Concat(index.Listed(target.Word)).Concat(fields);
        }

        return sites.Select(site => site with { IsGuess = site.IsGuess || target.IsGuess });
    }

    private static bool IsInScope(Code code, int token, string scope) =>
        code.IsInScope(token, scope) || (code[token - 1].Code is "::" or "." && code[token - 2].Code == scope);

    private IEnumerable<Site> At(SourceFile file, int token, Target target)
    {
        if (Declaration.At(file, token) is { } declaration)
        {
            return Valued(file, token, declaration, target);
        }

        return target.IsWhole ? InRow(file, token) : [];
    }

    private IEnumerable<Site> Valued(SourceFile file, int token, Declaration declaration, Target target)
    {
        var code = file.Code;
        var site = new Site(file, token, declaration.Kind, null)
        {
            IsReal = declaration.IsReal,
            IsConstant = declaration.IsConstant,
        };
        var sizes = declaration.Dimensions.Select(
            size => size.Length == 1 ? index.IndexValue(code[size.From].Code) : null);
        if (Initialisers.Element(code, declaration.Value, target.Indices, [.. sizes]) is not { } value)
        {
            return [site];
        }

        var (literal, wrapper) = Initialisers.Scalar(code, value, target.Half);
        if (literal is null && target.IsWhole && declaration.Dimensions is []
            && Initialisers.FinalBracket(code, value) is { } bracket && code[bracket].Code != "[")
        {
            // Param name("name", 5, 1, 9), or name = { 5, 1, 9 }.
            var callee = bracket > value.From && code[code.Callee(bracket)] is { IsWord: true, Text: not "new" } word
                ? word.Text
                : declaration.TypeName;
            var row = new Row(index, file, bracket, callee);
            var isTunable = Enumerable.Range(value.From, bracket - value.From).Select(i => code[i].Code).Append(callee)
                .Any(Row.IsTunable);
            if (isTunable || row.NamesItsValue || code.Items(bracket).Exists(item => code[item.From].Code == "\"")
                || (code[bracket].Code == "{" && code.Items(bracket).Count > 2))
            {
                return row.Sites(token).DefaultIfEmpty(site);
            }
        }

        var isStated = declaration.Kind == SiteKind.Definition && Initialisers.IsConstructor(wrapper);
        var mayBeFlag = declaration.IsLocal && literal?.IsZeroOrOne == true;
        return [site with { Literal = literal, IsStated = isStated, MayBeFlag = mayBeFlag }];
    }

    /// <summary>TUNE(name, 5, 1, 9), or { "name", 5, 1, 9 }, or { "name", &amp;variable }.</summary>
    private IEnumerable<Site> InRow(SourceFile file, int token)
    {
        var code = file.Code;
        var bracket = code.Parent(token);
        var isText = code[token].Kind == TokenKind.Text;
        var before = code[token - 1].Code;
        if (bracket < 0 || SourceIndex.IsDefined(code, bracket - 1)
            || !(before == "," || token - 1 == bracket || (isText && before is "=" or ":"))
            || !(code[token + 1].Code == "," || (isText && code[token + 1].Closes)))
        {
            return [];
        }

        var (head, isSure) = Head(code, bracket, isText);
        var row = new Row(index, file, bracket, head);
        if (!isSure && !(isText && row.NamesItsValue && !code.IsInBranch(token)))
        {
            return [];
        }

        // options.add("name", Option(5, 1, 9))
        var sites = row.Sites(token).Where(site => site.Literal is not null || site.Token != token + 2).ToList();
        if (sites is [] && code[token + 1].Code == ","
            && Initialisers.FinalBracket(code, code.Expression(token + 2)) is { } inner
            && code[code.Callee(inner)].Code is var maker && Row.IsTunable(maker))
        {
            sites.AddRange(new Row(index, file, inner, maker).Sites(token));
        }

        if (!isText)
        {
            return sites;
        }

        var variables = row.Variables(token).Where(name => name != code[token].Text)
            .Select(name => Target.Parse(name, index)).OfType<Target>();
        return sites.Concat(variables.SelectMany(OfVariable).Select(site => site with { IsGuess = true }));
    }

    /// <summary>Where a variable that a row hands over gets its value.</summary>
    private IEnumerable<Site> OfVariable(Target variable)
    {
        List<Site> sites = [];
        foreach (var (file, token) in index.Occurrences(variable.Word))
        {
            // A constant there is a number that others use too, and no variable of the option's own.
            if (file.Code[token].IsWord && Declaration.At(file, token) is { IsConstant: false } declared)
            {
                sites.AddRange(Valued(file, token, declared, variable));
            }
        }

        return sites;
    }

    /// <summary>What takes the bracket's items, and whether that is enough to make them a tunable's row.</summary>
    private static (string Head, bool IsSure) Head(Code code, int bracket, bool isNamedInText)
    {
        var at = code.Callee(bracket);
        var callee = code[at];
        if (!callee.IsWord || callee.Text == "new")
        {
            // Type name = { … }, or a row among others.
            var type = callee.Code == "=" || code[at - 1].Code == "::" ? code[at - 2] : default;
            var isInMacro = code.Parent(bracket) >= 0 && code[code.Parent(bracket) - 1].Code == "!"
                && !code.IsInFunction(bracket);
            var isTuple = callee.Code is "," or "{" or "[" or "(" or "=" or ";" or ")" or "." or ":" or "new";
            return (type is { IsWord: true, Text: { } name } ? name : "", isTuple && (isNamedInText || isInMacro));
        }

        // Type name(…) declares an object.
        var isObject = code[at - 1].IsWord && code[at - 1].Text is not ("new" or "return")
            && code[code.After(bracket)].Code == ";";
        var head = isObject ? code[at - 1].Text : callee.Text;
        var isMacro = !head.Any(char.IsLower) && !code.IsInFunction(bracket)
            && code[at - 1].Code is ";" or "{" or "}" or ")" or "]";
        var isBuilt = isObject || code[at - 1].Code == "new" || code[bracket].Code == "{";
        var isOwned = code[at - 1].Code is "." or "->" or "::" && Row.IsTunable(code[at - 2].Code);
        return (head, Row.IsTunable(head) || isMacro || (isNamedInText && (isBuilt || isOwned)));
    }
}
