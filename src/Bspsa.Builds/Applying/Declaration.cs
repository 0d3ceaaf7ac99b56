using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>
/// A name that is given a value: a variable, a constant, a field, a key, or the left of an assignment.
/// </summary>
/// <param name="Value">All that it is given.</param>
/// <param name="Kind">A definition, or an assignment.</param>
/// <param name="Type">The words about the name, nearest first.</param>
/// <param name="Dimensions">Of a C array.</param>
internal sealed partial record Declaration(Run Value, SiteKind Kind, List<Token> Type, List<Run> Dimensions)
{
    private static readonly string[] NoTypes = ["return", "else", "do", "case", "in", "await", "throw"];
    private static readonly string[] Constants = ["const", "constexpr", "final", "define", "readonly"];

    /// <summary>It is a function's own variable, which may share an option's name by chance.</summary>
    public bool IsLocal { get; private init; }

    public bool IsConstant => Type.Exists(word => Constants.Contains(word.Code));

    public bool? IsReal => Type.Select(IsRealType).FirstOrDefault(isReal => isReal is not null);

    public string TypeName => Type.SkipWhile(word => Type[0].Code == ">" && word.Code != "<")
        .Where(word => word.IsWord).Select(word => word.Text).FirstOrDefault("");

    public static Declaration? At(SourceFile file, int token)
    {
        var code = file.Code;
        if (SourceIndex.IsDefined(code, token))
        {
            return code[token + 1].Start == code[token].End
                ? null
                : new Declaration(code.Expression(token + 1), SiteKind.Definition, [code[token - 1]], []);
        }

        return code[token].IsWord ? Named(file, token) : Keyed(code, token);
    }

    /// <summary>Null if the word names no type of number.</summary>
    private static bool? IsRealType(Token word) => word.Code switch
    {
        var name when RealType().IsMatch(name) => true,
        var name when WholeType().IsMatch(name) => false,
        _ => null,
    };

    /// <summary>
    /// <c>"name": 5</c>, <c>table["name"] = 5</c>, or Stockfish's <c>o["name"] &lt;&lt; Option(5)</c>.
    /// </summary>
    private static Declaration? Keyed(Code code, int token)
    {
        Declaration ValueAt(int from) => new(code.Expression(from), SiteKind.Assignment, [], []);
        return (code[token - 1].Code, code[token + 1].Code, code[token + 2].Code, code[token + 3].Code) switch
        {
            ("{" or ",", ":", _, _) => ValueAt(token + 2),
            ("[", "]", "=", _) => ValueAt(token + 3),
            ("[", "]", "<", "<") => ValueAt(token + 4),
            _ => null,
        };
    }

    private static Declaration? Named(SourceFile file, int token)
    {
        var code = file.Code;
        var dimensions = new List<Run>();
        var type = new List<Token>();
        var parent = code.Parent(token);
        var isLoose = file.Dialect.EndsAtLine;
        var isArgument = parent >= 0 && code[parent].Code == "(" && !HoldsDefinitions(code, parent);
        var (place, last) = isLoose && !isArgument ? PlaceAmongNames(code, token) : (0, token);
        var at = AfterDeclarator(file, last, dimensions, type);
        type.AddRange(TypeBefore(code, token - (2 * place)));
        var isDeclared = type.Count > 0;
        var mark = code[at].Code;
        var isField = mark == ":"
            && (isDeclared
                ? file.Dialect == Dialect.Rust && IsNumberLike(code, at + 1)
                : code[token - 1].Code is "{" or "," or ";" or "(")
            && (IsNumberLike(code, at + 1) || (parent >= 0 && !code[at + 1].IsWord)
                || Row.IsTunable(code[at + 1].Code));
        var isConstructed = isDeclared && !isLoose && mark is "{" or "(" && code[code.After(at)].Code is ";" or ","
            && (IsNumberLike(code, at + 1) || code[at + 1].Code is "{" or "\"" || dimensions.Count > 0);
        // Params(margin = 5) makes an object, where search(margin = 5) and a function's own default do not.
        var isMade = isArgument && file.Dialect.IsIndented
            && code[parent - 1].Code is "dict" or [>= 'A' and <= 'Z', ..];
        if ((isArgument && !isMade) || (!isDeclared && dimensions.Count > 0)
            || !(mark is "=" or ":=" || isField || isConstructed || (mark == "=>" && isDeclared)))
        {
            return null;
        }

        var value = code.Expression(isConstructed ? at : at + 1);
        for (var i = 0; i < place; i++)
        {
            value = code[value.To].Code == "," ? code.Expression(value.To + 1) : new Run(value.To, value.To);
        }

        // name = 5, 1, 9; in a table that a macro reads.
        var isRow = !isLoose && code[value.To].Code == "," && IsNumberLike(code, value.To + 1);
        var isMember = parent >= 0 && code.Before(parent).Any(word => word.Code == "enum");
        var isVariable = isLoose && mark != ":" && !isArgument && code[token - 1].Code != ".";
        var isDefinition = isDeclared || isRow || isMember || isVariable;
        var isLocal = isDefinition && code.IsInFunction(token);
        var kind = isDefinition && !isLocal && !(isVariable && !isDeclared && code.IsInBranch(token))
            ? SiteKind.Definition
            : SiteKind.Assignment;
        // In Python, name = 5, 1, 9 is a tuple.
        var isTuple = file.Dialect.IsIndented && last == token && place == 0 && !isArgument && mark == "="
            && code[value.To].Code == ",";
        return new Declaration(isTuple ? new Run(at, at) : value, kind, type, dimensions) { IsLocal = isLocal };
    }

    /// <summary>Go's <c>const (…)</c>, a Rust macro, or a C macro about one definition.</summary>
    private static bool HoldsDefinitions(Code code, int bracket) =>
        code[bracket - 1].Code is "const" or "var" or "!" || code[bracket - 2].Code == "!"
        || (code[bracket - 1].IsWord && !code[bracket - 1].Text.Any(char.IsLower) && !code.IsInFunction(bracket)
            && code[code.After(bracket)].Code is not ("{" or ":") && code[bracket - 2].Code != "=");

    private static bool IsNumberLike(Code code, int token) =>
        code[token].Kind == TokenKind.Number || code[token].Code is "-" or "+" or "(" or "true" or "false";

    /// <summary>For <c>a, b = 1, 2</c>: how many names stand before this one, and which is the last.</summary>
    private static (int Place, int Last) PlaceAmongNames(Code code, int token)
    {
        var last = token;
        while (code[last + 1].Code == "," && code[last + 2].IsWord)
        {
            last += 2;
        }

        var targets = code.Before(token).TakeWhile(word => word.Code is not ("=" or ":=" or ":")).ToList();
        var isList = targets.Count == code.Before(token).Count();
        return isList ? (targets.Count(word => word.Code == ","), last) : (0, token);
    }

    /// <summary>
    /// Steps over dimensions, a type that follows the name and C# accessors, to what begins the value.
    /// </summary>
    private static int AfterDeclarator(SourceFile file, int token, List<Run> dimensions, List<Token> type)
    {
        var code = file.Code;
        // Nim marks a public name with a star. Go has no colon before a type.
        var at = file.Dialect.IsIndented && code[token + 1].Code == "*" ? token + 2 : token + 1;
        var isGoType = file.Dialect.Name == "Go" && (code[at].IsWord || code[code.After(at)].IsWord);
        while (!isGoType && code[at].Code == "[")
        {
            dimensions.Add(new Run(at + 1, code.Partner(at)));
            at = code.After(at);
        }

        if (code[at].Code == "{" && code[at + 1].Code is "get" or "init")
        {
            return code.After(at);
        }

        var from = isGoType ? at : at + 1;
        var end = from;
        while ((isGoType || code[at].Code == ":")
            && (code[end].IsWord || code[end].Code is "::" or "." or "[" or "&" or "<" or ">"))
        {
            end = code.After(end);
        }

        if (end > from && code[end].Code == "=")
        {
            type.AddRange(Enumerable.Range(from, end - from).Select(i => code[i]));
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

            return code[first].IsWord && (code[first + 1].IsWord || code[first + 1].Code == "::")
                ? [code[first + 1], code[first]]
                : [];
        }

        return (previous.IsWord && !NoTypes.Contains(previous.Code)) || previous.Code is ">" or "]"
            ? [.. code.Before(token)]
            : [];
    }

    [GeneratedRegex("^(float(32|64)?|double|decimal|f32|f64)$")]
    private static partial Regex RealType();

    [GeneratedRegex(@"^(u?int\w*|u?long|u?short|unsigned|size_t|[iu](8|16|32|64|size))$")]
    private static partial Regex WholeType();
}
