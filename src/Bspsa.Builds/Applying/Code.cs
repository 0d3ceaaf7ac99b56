namespace Bspsa.Builds.Applying;

/// <summary>The tokens from <c>From</c> up to <c>To</c>.</summary>
internal readonly record struct Run(int From, int To)
{
    public int Length => To - From;
}

/// <summary>A file's tokens, with their brackets matched.</summary>
internal sealed class Code
{
    private static readonly string[] TypeWords = ["struct", "class", "namespace", "impl", "mod", "enum", "record"];
    private static readonly string[] FunctionWords = ["fn", "proc", "func", "template"];

    private static readonly string[] BranchWords =
        ["if", "elif", "else", "for", "while", "do", "switch", "case", "match", "loop"];

    private readonly List<Token> _tokens;
    private readonly int[] _partners;
    private readonly int[] _parents;

    public Code(List<Token> tokens)
    {
        _tokens = tokens;
        _partners = new int[tokens.Count];
        _parents = new int[tokens.Count];
        var open = new Stack<int>();
        for (var i = 0; i < tokens.Count; i++)
        {
            if (tokens[i].Closes && open.TryPop(out var opener))
            {
                _partners[opener] = i;
                _partners[i] = opener;
            }

            _parents[i] = open.TryPeek(out var parent) ? parent : -1;
            if (tokens[i].Opens)
            {
                _partners[i] = tokens.Count;
                open.Push(i);
            }
        }
    }

    public int Count => _tokens.Count;

    /// <summary>Beyond either end, a statement has ended.</summary>
    public Token this[int index] => (uint)index < Count ? _tokens[index] : new Token(TokenKind.Mark, ";", 0, 0);

    public int Partner(int bracket) => _partners[bracket];

    /// <summary>The bracket that encloses it, or −1.</summary>
    public int Parent(int index) => _parents[index];

    /// <summary>The token after this one, or after its closing bracket.</summary>
    public int After(int index) => (this[index].Opens ? Partner(index) : index) + 1;

    /// <summary>What stands between the commas inside a bracket.</summary>
    public List<Run> Items(int opener)
    {
        var items = new List<Run>();
        var from = opener + 1;
        while (from < Partner(opener))
        {
            var item = Expression(from);
            items.Add(item);
            from = item.To + 1;
        }

        return items;
    }

    /// <summary>Up to the next comma, semicolon or closing bracket of its own level.</summary>
    public Run Expression(int from)
    {
        var to = from;
        while (this[to].Code is not ("," or ";") && !this[to].Closes)
        {
            to = After(to);
        }

        return new Run(from, to);
    }

    /// <summary>The statement's tokens before this one, nearest first, with each bracket as its closing one.</summary>
    public IEnumerable<Token> Before(int index)
    {
        for (var i = index - 1; this[i].Code is not (";" or "}") && !this[i].Opens; i--)
        {
            yield return this[i];
            if (this[i].Closes)
            {
                i = Partner(i);
            }
        }
    }

    public bool IsInFunction(int index) => Blocks(index).Any(header => header.Contains("fn")
        || ((header.Contains(")") || header.Intersect(FunctionWords).Any()) && !header.Intersect(TypeWords).Any()));

    public bool IsInBranch(int index) => Blocks(index).Append([.. Before(index).Select(token => token.Code)])
        .Any(header => header.Intersect(BranchWords).Any());

    /// <summary>The name before a bracket, past a macro's <c>!</c>, Nim's <c>*</c> or a type's arguments.</summary>
    public int Callee(int bracket)
    {
        var at = this[bracket - 1].Code is "!" or "*" ? bracket - 2 : bracket - 1;
        return this[at].Code == ">" && this[at - 2].Code == "<" ? at - 3 : at;
    }

    /// <summary>Whether it is within a type or a namespace of that name.</summary>
    public bool IsInScope(int index, string scope) => Blocks(index).Any(header =>
        header.Zip(header.Skip(1)).Any(pair => pair.First == scope && TypeWords.Contains(pair.Second)));

    private IEnumerable<List<string>> Blocks(int index)
    {
        for (var block = Parent(index); block >= 0; block = Parent(block))
        {
            if (this[block].Code == "{")
            {
                yield return [.. Before(block).Select(token => token.Code)];
            }
        }
    }
}
