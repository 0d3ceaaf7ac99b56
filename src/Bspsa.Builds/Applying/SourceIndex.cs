using System.Globalization;
using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>Where each word of a source occurs, with what its enums and macros declare.</summary>
internal sealed partial class SourceIndex
{
    private static readonly string[] DeclaringWords = ["def", "fn", "func", "function", "proc", "template", "macro"];

    private readonly Dictionary<string, List<string[]>> _signatures = [];
    private readonly ILookup<string, Site> _listed;
    private readonly ILookup<string, (SourceFile File, int Token)> _occurrences;
    private readonly ILookup<string, string> _spellings;

    public SourceIndex(IEnumerable<SourceFile> files)
    {
        _occurrences = files
            .SelectMany(file => Enumerable.Range(0, file.Code.Count).Select(token => (File: file, Token: token)))
            .Where(place => place.File.Code[place.Token].Kind is TokenKind.Word or TokenKind.Text)
            .ToLookup(place => place.File.Code[place.Token].Text);
        _spellings = _occurrences.ToLookup(word => Folded(word.Key), word => word.Key);
        _listed = _occurrences.Where(text => text.Key.Contains('\n') && ValueList().IsMatch(text.Key))
            .SelectMany(text => text).SelectMany(place => ListedValues(place.File, place.Token))
            .ToLookup(one => one.Name, one => one.Site);
    }

    public IEnumerable<(SourceFile File, int Token)> Occurrences(string word) => _occurrences[word];

    /// <summary>The words that differ from it only in case, spaces and underscores.</summary>
    public IEnumerable<string> OtherSpellings(string word) => _spellings[Folded(word)].Where(other => other != word);

    /// <summary>Its lines among <c>name, value</c> lines that were pasted into a string or a file.</summary>
    public IEnumerable<Site> Listed(string name) => _listed[name];

    /// <summary>The names of a macro's, function's or constructor's parameters, in each of its declarations.</summary>
    public List<string[]> Signatures(string head)
    {
        if (!_signatures.TryGetValue(head, out var signatures))
        {
            signatures =
                [.. _occurrences[head].Select(place => Signature(place.File.Code, place.Token)).OfType<string[]>()];
            _signatures[head] = signatures;
        }

        return signatures;
    }

    /// <summary>A number, or the one value that an enum's member has.</summary>
    public int? IndexValue(string text)
    {
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        var values = _occurrences[text.Split(':', '.')[^1]]
            .Select(place => MemberValue(place.File.Code, place.Token)).OfType<int>().Distinct().ToList();
        return values is [var only] ? only : null;
    }

    public static bool IsDefined(Code code, int token) =>
        code[token - 1].Code == "define" && code[token - 2].Kind == TokenKind.DirectiveStart;

    private static string Folded(string word) => word.Replace("_", "").Replace(" ", "").ToUpperInvariant();

    private static string[]? Signature(Code code, int token)
    {
        var bracket = code[token + 1].Code == "*" ? token + 2 : token + 1;
        if (!code[token].IsWord || code[bracket].Code != "(")
        {
            return null;
        }

        var items = code.Items(bracket);
        if (IsDefined(code, token) || DeclaringWords.Contains(code[token - 1].Code))
        {
            return [.. items.Select(item => code[item.From].Code).Where(name => name is not ("self" or "&"))];
        }

        // In C and its kin a type comes first, which a call's arguments do not have.
        var words = items.ConvertAll(item => Enumerable.Range(item.From, item.Length).Select(i => code[i])
            .TakeWhile(one => one.Code is not ("=" or "[")).ToList());
        return words.TrueForAll(
            one => one is [{ IsWord: true }, .., { IsWord: true }] && one[^2].Code is not ("." or "::"))
            ? [.. words.Select(one => one[^1].Text)]
            : null;
    }

    private static IEnumerable<(string Name, Site Site)> ListedValues(SourceFile file, int token)
    {
        var text = file.Code[token];
        var from = file.Text.IndexOf(text.Text, text.Start, StringComparison.Ordinal);
        var match = ValueList().Match(text.Text);
        return match.Groups["name"].Captures.Zip(match.Groups["value"].Captures, (name, value) =>
        {
            var start = from + value.Index;
            var literal = Literal.Of(value.Value.TrimStart('-'), start, start + value.Length, value.Value[0] == '-');
            return (name.Value, new Site(file, token, SiteKind.Row, literal));
        });
    }

    [GeneratedRegex(@"^\s*(?>(?<name>[\w\[\].]+) *, *(?<value>-?[0-9.]+)(\s+|$)){2,}$")]
    private static partial Regex ValueList();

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
