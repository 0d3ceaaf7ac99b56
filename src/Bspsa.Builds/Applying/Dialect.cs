using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>What sets one language's source apart from another's, as far as finding a number needs.</summary>
internal sealed partial record Dialect(string Name, string[] Extensions, Regex Tokens)
{
    /// <summary>A character, a word, a number or a mark. A number stops before Rust's <c>..</c>.</summary>
    private const string Common = @"'(\\.[^'\n]{0,9}|[^'\\\n]|[\x80-\xff]{2,4})'|(?<word>[A-Za-z_][\w-[\xC2]]*)"
        + @"|(?<number>(0[xX]\w+|\.?[0-9]([eE][+-][0-9]|[\w-[\xC2]]|'\w|\.(?!\.))*))"
        + @"|\.\.[.=]?|::|->|=>|[-+*/%&|^!=:]=|.";

    private const string Quoted = @"""(?<text>(?>\\\r\n|\\.|[^""\\\n])*)""|";
    private const string SingleQuoted = @"'(?<text>(?>\\.|[^'\\\n])*)'|";
    private const string TripleQuoted = @"""""""(?<text>(?>\\.|.)*?)""""""|";
    private const RegexOptions Options = RegexOptions.Singleline | RegexOptions.ExplicitCapture;

    public static readonly Dialect C =
        new("C, C++", [".c", ".cc", ".cpp", ".cxx", ".h", ".hh", ".hpp", ".hxx", ".inl", ".inc", ".def"], CTokens())
        {
            HasDirectives = true,
        };

    public static readonly Dialect Rust = new("Rust", [".rs"], RustTokens()) { CommentsNest = true };

    /// <summary>A file of values that the source reads when it is built.</summary>
    public static readonly Dialect List = new("text", [".txt", ".csv"], WholeText());

    public static readonly Dialect[] Languages =
    [
        C,
        Rust,
        new("C#", [".cs"], CSharpTokens()) { HasDirectives = true },
        new("Java", [".java"], JavaTokens()),
        new("Zig", [".zig"], ZigTokens()),
        new("Go", [".go"], GoTokens()) { EndsAtLine = true },
        new("Nim", [".nim"], NimTokens()) { EndsAtLine = true, IsIndented = true, CommentsNest = true },
        new("JavaScript", [".js", ".mjs", ".cjs", ".ts"], JavaScriptTokens()) { EndsAtLine = true, IsScript = true },
        new("Python", [".py"], PythonTokens()) { EndsAtLine = true, IsIndented = true, IsScript = true },
    ];

    public bool HasDirectives { get; init; }

    public bool CommentsNest { get; init; }

    /// <summary>A statement needs no semicolon, and a variable no type.</summary>
    public bool EndsAtLine { get; init; }

    /// <summary>Blocks go by indentation, and comments begin with <c>#</c>.</summary>
    public bool IsIndented { get; init; }

    /// <summary>Engines in other languages keep their tools in it.</summary>
    public bool IsScript { get; init; }

    public static Dialect? Of(string path) => Languages.Append(List).FirstOrDefault(dialect =>
        dialect.Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase));

    [GeneratedRegex(
        @"\G((u8|[uUL])?R""(?<fence>[^ (""]{0,16})\((?<text>.*?)\)\k<fence>""|" + Quoted + Common + ")", Options)]
    private static partial Regex CTokens();

    [GeneratedRegex(
        @"\G(b?r(?<fence>#*)""(?<text>.*?)""\k<fence>|""(?<text>(?>\\.|[^""\\])*)""|" + Common + ")", Options)]
    private static partial Regex RustTokens();

    [GeneratedRegex(
        @"\G((?<fence>""{3,})(?<text>.*?)\k<fence>|@\$?""(?<text>(?>""""|[^""])*)""|" + Quoted + Common + ")", Options)]
    private static partial Regex CSharpTokens();

    [GeneratedRegex(@"\G(" + TripleQuoted + Quoted + Common + ")", Options)]
    private static partial Regex JavaTokens();

    [GeneratedRegex(@"\G(\\\\(?<text>[^\r\n]*)|" + Quoted + Common + ")", Options)]
    private static partial Regex ZigTokens();

    [GeneratedRegex(@"\G(`(?<text>[^`]*)`|" + Quoted + Common + ")", Options)]
    private static partial Regex GoTokens();

    [GeneratedRegex(@"\G(""""""(?<text>.*?)""""""|r""(?<text>[^""\n]*)""|" + Quoted + Common + ")", Options)]
    private static partial Regex NimTokens();

    /// <summary>Where a value must come, a slash begins a regular expression.</summary>
    [GeneratedRegex(
        @"\G(`(?<text>(?>\\.|[^`\\])*)`|(?<=([(,=:!&|?{;]|return)\s*)/(?>\\.|\[[^\]\n]*\]|[^/\\\n])+/|"
        + SingleQuoted + Quoted + Common + ")",
        Options)]
    private static partial Regex JavaScriptTokens();

    [GeneratedRegex(@"\G(" + TripleQuoted + "'''(?<text>.*?)'''|" + SingleQuoted + Quoted + Common + ")", Options)]
    private static partial Regex PythonTokens();

    [GeneratedRegex(@"\G(?<text>.+)", Options)]
    private static partial Regex WholeText();
}
