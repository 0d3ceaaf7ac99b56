namespace Bspsa.Builds.Applying;

/// <summary>
/// Follows a row that names a field of a field, as <c>NAME = [self.quiet.slope, 1, 900]</c> does, to the constructor
/// or the struct that gives it its value: <c>quiet: QUIET</c>, and then <c>QUIET = Curve::new(310, 1900)</c>.
/// </summary>
internal sealed class FieldSites(SourceIndex index)
{
    /// <summary>So many constants may hand the value on.</summary>
    private const int LongestChain = 3;

    /// <summary>For the option whose name is at that token. Each is only a guess.</summary>
    public IEnumerable<Site> Of(Code code, int name)
    {
        var first = code[name + 1].Code == "=" && code[name + 2].Opens ? name + 3 : name + 2;
        if (code[name + 1].Code is not ("=" or ","))
        {
            return [];
        }

        var last = code[first].Code == "&" ? first + 1 : first;
        while (code[last].IsWord && code[last + 1].Code == "." && code[last + 2].IsWord)
        {
            last += 2;
        }

        var isFieldOfField = last >= first + 2 && (code[last + 1].Code == "," || code[last + 1].Closes);
        return isFieldOfField ? Within(code[last - 2].Text, field: code[last].Text, LongestChain) : [];
    }

    /// <summary>What is given to that name, by a definition or as a field of a struct.</summary>
    private static Run? ValueAt(SourceFile file, int token)
    {
        var code = file.Code;
        var isField = code[token + 1].Code == ":" && code[token - 1].Code is "{" or ",";
        return isField ? code.Expression(token + 2) : Declaration.At(file, token)?.Value;
    }

    private List<Site> Within(string owner, string field, int stepsLeft)
    {
        List<Site> sites = [];
        foreach (var (file, token) in index.Occurrences(owner))
        {
            if (!file.Code[token].IsWord || ValueAt(file, token) is not { } value)
            {
                continue;
            }

            if (Initialisers.FinalBracket(file.Code, value) is { } bracket)
            {
                sites.AddRange(Argument(file, bracket, field));
            }
            else if (value.Length == 1 && file.Code[value.From].IsWord && stepsLeft > 0)
            {
                sites.AddRange(Within(file.Code[value.From].Text, field, stepsLeft - 1));
            }
        }

        return sites;
    }

    private Site[] Argument(SourceFile file, int bracket, string field)
    {
        var code = file.Code;
        var items = code.Items(bracket);
        var labelled = items.Where(item => code[item.From].Code == field && code[item.From + 1].Code is ":" or "=")
            .Select(item => item with { From = item.From + 2 });
        var placed = index.Signatures(code[code.Callee(bracket)].Code)
            .Where(names => names.Length == items.Count && names.Contains(field))
            .Select(names => items[Array.IndexOf(names, field)]);
        return labelled.Concat(placed).Distinct().ToList() is [var only] && Literal.Of(code, only) is { } literal
            ? [new Site(file, only.From, SiteKind.Definition, literal) { IsGuess = true }]
            : [];
    }
}
