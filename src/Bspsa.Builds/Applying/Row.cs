using System.Text.RegularExpressions;

namespace Bspsa.Builds.Applying;

/// <summary>
/// The arguments of a macro or a constructor, or a row of a table: <c>TUNE(name, 5, 1, 9)</c>. Which number is the
/// value is told by the columns' names, or else by how the numbers of this row and its like lie.
/// </summary>
/// <param name="index">The whole source.</param>
/// <param name="file">Where it is.</param>
/// <param name="bracket">What opens it.</param>
/// <param name="head">The macro, function or type that takes it, or empty.</param>
internal sealed partial class Row(SourceIndex index, SourceFile file, int bracket, string head)
{
    /// <summary>A row's bracket is among so many tokens from its start, as in <c>new Type(</c>.</summary>
    private const int LongestOpening = 4;

    private readonly Code _code = file.Code;
    private readonly List<Cell> _cells = Cells(file.Code, bracket, index.Signatures(head));

    /// <summary>Whether its columns have names, and one of them is the value's.</summary>
    public bool NamesItsValue => _cells.Exists(cell => cell.IsValue);

    public static bool IsTunable(string word) => Tunable().IsMatch(word);

    /// <summary>The variables that it hands over, as <c>&amp;table[0]</c>.</summary>
    public IEnumerable<string> Variables(int name) => _cells
        .Where(cell => cell.Run.From != name && cell.Literal is null && !cell.IsOther)
        .Select(cell => string.Concat(Enumerable.Range(cell.Run.From, cell.Run.Length).Select(i => _code[i].Code)))
        .Select(text => Reference().Match(text)).Where(match => match.Success).Select(match => match.Groups[1].Value);

    /// <summary>The numbers that may be the value of the parameter whose name is at that token.</summary>
    public IEnumerable<Site> Sites(int name)
    {
        var numbers = _cells.FindAll(cell => cell.Literal is { IsBoolean: false });
        Site At(Cell cell) => new(file, cell.Run.From, SiteKind.Row, cell.Literal)
        {
            // It comes alone after the value, or last after a range and a step.
            Factor = numbers.Count is 2 or > 4 && cell != numbers[^1] ? numbers[^1].Literal!.Value : null,
        };

        var named = _cells.FindAll(cell => cell.IsValue && cell.Run.From != name && _code[cell.Run.From].Code != "&");
        if (named is not [])
        {
            return named.Select(cell => At(cell) with { IsStated = true });
        }

        var open = _cells.FindAll(cell => cell.Literal is not null && !cell.IsOther);
        var choices = open.Intersect(numbers).Take(3).DefaultIfEmpty(open.FirstOrDefault()).OfType<Cell>().ToList();
        var hasVariable = _code[name].Kind == TokenKind.Text && Variables(name).Any();
        return Likely(choices).Select(cell => At(cell) with
        {
            MayBeFlag = cell.Literal!.IsZeroOrOne && (choices.Count < 3 || hasVariable)
                && !Others().Any(row => row.ElementAtOrDefault(cell.Column) is { IsZeroOrOne: false }),
            MayBeRangeUpTo = choices is [{ Literal: var low }, { Literal: var high }] && low!.Value < high!.Value
                ? high.Value
                : null,
        });
    }

    private static List<Cell> Cells(Code code, int bracket, IEnumerable<string[]> signatures)
    {
        var items = code.Items(bracket);
        var names = signatures.Where(one => one.Length >= items.Count)
            .OrderBy(one => (one.Length, !one.Any(ValueName().IsMatch))).FirstOrDefault([]);
        return [.. items.Select((item, column) =>
        {
            var key = code[item.From].Code == "." ? item.From + 1 : item.From;
            var (label, run) = key + 2 < item.To && code[key + 1].Code is "=" or ":"
                ? (code[key].Text, item with { From = key + 2 })
                : (names.ElementAtOrDefault(column) ?? "", item);
            return new Cell(column, label, run, Literal.Of(code, run));
        })];
    }

    /// <summary>Of a value, a minimum and a maximum in any order, the value lies between the other two.</summary>
    private static List<int> Middle(IReadOnlyList<Literal?> three)
    {
        var values = three.OfType<Literal>().Select(one => one.Value).ToList();
        return values.Count < 3 ? [] : [.. Enumerable.Range(0, 3).Where(i => values[i] == values.Order().ElementAt(1))];
    }

    private IEnumerable<Cell> Likely(List<Cell> choices)
    {
        if (choices.Count < 3)
        {
            return choices.Take(1);
        }

        var middle = Middle(choices.ConvertAll(cell => cell.Literal));
        if (middle.Count == 1)
        {
            // A first number above the second is no minimum: the row may give a step before the range.
            return choices.Where(
                (_, i) => i == middle[0] || (i == 0 && choices[0].Literal!.Value > choices[1].Literal!.Value));
        }

        var usual = Others().Select(row => Middle(choices.ConvertAll(cell => row.ElementAtOrDefault(cell.Column))))
            .Where(one => one.Count == 1).CountBy(one => one[0]).OrderByDescending(one => one.Value).Take(1);
        return usual.Select(one => one.Key).Where(middle.Contains).ToList() is [var only]
            ? [choices[only]]
            : middle.Select(i => choices[i]);
    }

    /// <summary>The literals of the rows that have the same head, or are in the same table.</summary>
    private IEnumerable<List<Literal?>> Others()
    {
        return RowStarts()
            .SelectMany(start => Enumerable.Range(start.From, LongestOpening).Where(i => start.Code[i].Opens).Take(1)
                .Select(opener => start.Code.Items(opener).ConvertAll(item => Literal.Of(start.Code, item))));
    }

    private IEnumerable<(Code Code, int From)> RowStarts()
    {
        if (head != "")
        {
            return index.Occurrences(head).Select(place => (place.File.Code, place.Token));
        }

        var table = _code.Parent(bracket);
        return table < 0 ? [] : _code.Items(table).Select(item => (_code, item.From));
    }

    [GeneratedRegex("tun(e|ab|ing)|param|spsa|option|spin|knob", RegexOptions.IgnoreCase)]
    private static partial Regex Tunable();

    [GeneratedRegex("^_*(def|dflt|val|init|start|v_*$)", RegexOptions.IgnoreCase)]
    private static partial Regex ValueName();

    [GeneratedRegex(
        "^_*(lo|hi|lb|ub|on_*$|is_?[a-z]|use|id_*$|index|[cr]_?end|lr_*$)"
        + "|min|max|step|rate|div|scale|enabl|activ|flag|tun"
        + "|expos|visib",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherName();

    [GeneratedRegex(@"^&?(?:\w+(?:\.|->))*([\w:]+(?:\[[\w:.]+\])*)$")]
    private static partial Regex Reference();

    /// <summary><c>Label</c> is its column's name, or empty.</summary>
    private sealed record Cell(int Column, string Label, Run Run, Literal? Literal)
    {
        /// <summary>A bound, a step, a scale or a switch.</summary>
        public bool IsOther => OtherName().IsMatch(Label);

        public bool IsValue => ValueName().IsMatch(Label) && !IsOther;
    }
}
