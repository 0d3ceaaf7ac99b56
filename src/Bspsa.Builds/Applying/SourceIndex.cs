using System.Globalization;

namespace Bspsa.Builds.Applying;

/// <summary>Where each word of a source occurs, with what its enums and macros declare.</summary>
internal sealed class SourceIndex
{
    private readonly ILookup<string, (SourceFile File, int Token)> _occurrences;
    private readonly ILookup<string, string> _spellings;

    public SourceIndex(IEnumerable<SourceFile> files)
    {
        _occurrences = files
            .SelectMany(file => Enumerable.Range(0, file.Code.Count).Select(token => (File: file, Token: token)))
            .Where(place => place.File.Code[place.Token].Kind is TokenKind.Word or TokenKind.Text)
            .ToLookup(place => place.File.Code[place.Token].Text);
        _spellings = _occurrences.ToLookup(word => Folded(word.Key), word => word.Key);
    }

    public IEnumerable<(SourceFile File, int Token)> Occurrences(string word) => _occurrences[word];

    /// <summary>The words that differ from it only in case, spaces and underscores.</summary>
    public IEnumerable<string> OtherSpellings(string word) => _spellings[Folded(word)].Where(other => other != word);

    /// <summary>The names of a macro's parameters, in each of its definitions.</summary>
    public IEnumerable<string[]> MacroParameters(string macro) =>
        from place in _occurrences[macro]
        let code = place.File.Code
        where IsDefined(code, place.Token) && code[place.Token + 1].Code == "("
        select code.Items(place.Token + 1).Select(item => code[item.From].Code).ToArray();

    /// <summary>A number, or the one value that an enum's member has.</summary>
    public int? IndexValue(string text)
    {
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        var values = _occurrences[text.Split("::")[^1]]
            .Select(place => MemberValue(place.File.Code, place.Token)).OfType<int>().Distinct().ToList();
        return values is [var only] ? only : null;
    }

    public static bool IsDefined(Code code, int token) =>
        code[token - 1].Code == "define" && code[token - 2].Kind == TokenKind.DirectiveStart;

    private static string Folded(string word) => word.Replace("_", "").Replace(" ", "").ToUpperInvariant();

    private static int? MemberValue(Code code, int token)
    {
        if (code.Parent(token) is not (>= 0 and var block) || !code.Before(block).Any(word => word.Code == "enum"))
        {
            return null;
        }

        int? value = -1;
        foreach (var member in code.Items(block))
        {
            var given = Literal.Of(code, member with { From = member.From + 2 });
            value = member.Length == 1 ? value + 1 : (int?)given?.Value;
            if (member.From == token)
            {
                return value;
            }
        }

        return null;
    }
}
