using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>What a bracket is for.</summary>
internal enum BracketKind
{
    Group,
    Call,

    /// <summary>It picks an element, or gives an array's size.</summary>
    Index,
    Table,
    Enum,
    Block,
    Attribute,
}

/// <summary>A file's statements, functions and brackets, as far as tokens alone show them.</summary>
internal sealed class Outline
{
    /// <summary>No statement that a person wrote is longer. The limit keeps the work linear.</summary>
    public const int LongestStatement = 200;

    private const int DeepestNesting = 32;

    private static readonly HashSet<string> Operators =
        ["<=", ">=", "<<", ">>", ">>>", "<<=", ">>=", "&&", "||", "**", "//"];
    private static readonly HashSet<string> FunctionWords = ["fn", "def", "func", "proc", "function", "mod"];

    private static readonly HashSet<string> Keywords =
    [
        "if", "elif", "else", "for", "foreach", "while", "do", "switch", "case", "match", "loop", "return", "in",
        "and", "or", "not", "catch", "yield",
    ];

    private readonly BracketKind[] _kinds;
    private readonly int[] _statements;
    private readonly string[] _blockNames;

    public Outline(SourceFile file)
    {
        File = file;
        Code = new Code(WithWholeOperators(file.Code));
        _kinds = new BracketKind[Code.Count];
        _statements = new int[Code.Count];
        _blockNames = new string[Code.Count];
        var start = 0;
        for (var token = 0; token < Code.Count; token++)
        {
            _statements[token] = Math.Max(start, token - LongestStatement);
            if (Code[token].Opens)
            {
                _kinds[token] = Classify(token);
                _blockNames[token] = _kinds[token] == BracketKind.Block ? NameOfBlock(token) : "";
            }

            start = StartAfter(token, start);
        }
    }

    public SourceFile File { get; }

    /// <summary>The file's tokens, with an operator of several marks as one.</summary>
    public Code Code { get; }

    public BracketKind KindOf(int opener) => _kinds[opener];

    public bool IsName(int token) => Code[token].IsWord && !Keywords.Contains(Code[token].Text);

    public int StatementStart(int token) => _statements[token];

    /// <summary>Its semicolon, or the brace of the block that it heads or lies in.</summary>
    public int StatementEnd(int token)
    {
        var end = token;
        while (end < token + LongestStatement && Code[end].Code != ";" && !IsBlockBrace(end))
        {
            end++;
        }

        return end;
    }

    /// <summary>The brackets around a token, innermost first.</summary>
    public IEnumerable<int> Around(int token)
    {
        var opener = Code.Parent(token);
        for (var depth = 0; opener >= 0 && depth < DeepestNesting; depth++)
        {
            yield return opener;
            opener = Code.Parent(opener);
        }
    }

    /// <summary>The brackets around a token within its own statement.</summary>
    public IEnumerable<int> Within(int token) => Around(token).TakeWhile(opener => KindOf(opener) != BracketKind.Block);

    /// <summary>The functions and modules around a token, innermost first.</summary>
    public IEnumerable<string> Functions(int token) =>
        Around(token).Select(opener => _blockNames[opener]).Where(name => name != "");

    /// <summary>The body of the function that a token is in, or null.</summary>
    public Run? Body(int token) => Around(token).Where(opener => _blockNames[opener] != "")
        .Select(opener => (Run?)new Run(opener, Code.Partner(opener))).FirstOrDefault();

    public string Callee(int opener) => Code[Code.Callee(opener)] is { IsWord: true } word ? word.Text : "";

    public IEnumerable<string> Words(Run run) =>
        Enumerable.Range(run.From, Math.Max(0, run.Length)).Where(IsName).Select(token => Code[token].Text);

    /// <summary>The tokens of a bracket's own level.</summary>
    public IEnumerable<Token> Level(int opener)
    {
        for (var token = opener + 1; token < Code.Partner(opener); token = Code.After(token))
        {
            yield return Code[token];
        }
    }

    private static List<Token> WithWholeOperators(Code code)
    {
        List<Token> tokens = new(code.Count);
        for (var i = 0; i < code.Count; i++)
        {
            var token = code[i];
            if (token.Kind == TokenKind.Mark && tokens is [.., { Kind: TokenKind.Mark } last]
                && last.End == token.Start && Operators.Contains(last.Text + token.Text))
            {
                tokens[^1] = last with { Text = last.Text + token.Text, End = token.End };
            }
            else
            {
                tokens.Add(token);
            }
        }

        return tokens;
    }

    private bool IsBlockBrace(int token) => Code[token].Code switch
    {
        "{" => KindOf(token) == BracketKind.Block,
        "}" => KindOf(Code.Partner(token)) == BracketKind.Block,
        _ => false,
    };

    private int StartAfter(int token, int start)
    {
        if (Code[token].Code == ";" || IsBlockBrace(token))
        {
            return token + 1;
        }

        if (!Code[token].Closes)
        {
            return start;
        }

        // The semicolons of a loop's header do not end the statement around them.
        var opener = Code.Partner(token);
        return KindOf(opener) == BracketKind.Attribute ? token + 1 : _statements[opener];
    }

    private BracketKind Classify(int opener)
    {
        var before = Code[opener - 1];
        var followsValue = IsName(opener - 1) || before.Code is ")" or "]";
        return Code[opener].Code switch
        {
            "(" when followsValue || before.Code is "!" or ">" && Callee(opener) != "" && IsGlued(opener) =>
                SourceIndex.IsDefined(Code, opener - 1) ? BracketKind.Group : BracketKind.Call,
            "(" => Level(opener).Any(token => token.Code == ",") ? BracketKind.Table : BracketKind.Group,
            "[" when IsAttribute(opener) => BracketKind.Attribute,
            "[" when followsValue || Code[Code.Partner(opener) + 1].IsWord && File.Dialect is { IsIndented: false } =>
                BracketKind.Index,
            "[" => Level(opener).Any(token => token.Code == ";") ? BracketKind.Index : BracketKind.Table,
            _ => ClassifyBrace(opener),
        };
    }

    /// <summary>
    /// A macro's <c>!</c> or a type's <c>&gt;</c> touches what stands on both sides, and an operator does not.
    /// </summary>
    private bool IsGlued(int opener) =>
        Code[opener - 1].End == Code[opener].Start && Code[opener - 2].End == Code[opener - 1].Start;

    private bool IsAttribute(int opener) =>
        Code[opener - 1].Code == "#" || (StatementStart(opener) == opener && Code[opener + 1].IsWord);

    private BracketKind ClassifyBrace(int opener)
    {
        var header = new Run(StatementStart(opener), opener);
        if (Words(header).Contains("enum") && Code[opener - 1].Code is not (")" or "="))
        {
            return BracketKind.Enum;
        }

        var isInTable = Code.Parent(opener) is >= 0 and var parent && KindOf(parent) == BracketKind.Table;
        var level = Level(opener).Select(token => token.Code).ToHashSet();
        if (level.Contains(";") || level.Contains("=>") || Code[opener].Start == Code[opener].End)
        {
            return BracketKind.Block;
        }

        var isFilled = Code[opener - 1].Code == "=" || (isInTable && Code[opener - 1].Code is "," or "{");
        return isFilled || level.Contains(",") ? BracketKind.Table : BracketKind.Block;
    }

    /// <summary>Empty for the block of a branch or a type.</summary>
    private string NameOfBlock(int opener)
    {
        for (var token = StatementStart(opener); token < opener; token = Code.After(token))
        {
            if (Keywords.Contains(Code[token].Code))
            {
                return "";
            }

            if (FunctionWords.Contains(Code[token].Code) && Code[token + 1].IsWord)
            {
                return Code[token + 1].Text;
            }

            if (Code[token].Code == "(" && Callee(token) is not ("" or "func" or "pub" or "__attribute__"))
            {
                return Callee(token);
            }
        }

        return "";
    }
}
