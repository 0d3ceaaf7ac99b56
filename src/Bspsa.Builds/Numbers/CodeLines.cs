using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>
/// A file line by line as the compiler sees it, so that spaces, comments and line endings are no edit.
/// </summary>
internal sealed class CodeLines
{
    private readonly ILookup<int, int> _tokens;

    public CodeLines(SourceFile file)
    {
        File = file;
        var code = file.Code;
        _tokens = Enumerable.Range(0, code.Count).Where(token => code[token].End > code[token].Start)
            .ToLookup(token => file.LineOf(code[token].Start));
        Texts =
        [
            .. Enumerable.Range(1, file.Lines.Count).Select(line =>
                string.Join(' ', _tokens[line].Select(token => Spelt(code[token])))),
        ];
    }

    public SourceFile File { get; }

    public string[] Texts { get; }

    /// <summary>The tokens of a line's numbers, from the left.</summary>
    public List<int> Numbers(int line) => [.. _tokens[line].Where(token => File.Code[token].Kind == TokenKind.Number)];

    private static string Spelt(Token token) =>
        token.Kind == TokenKind.Text ? $"\"{token.Text.ReplaceLineEndings(" ")}\"" : token.Text;
}
