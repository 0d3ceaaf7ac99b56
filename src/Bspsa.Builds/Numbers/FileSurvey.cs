using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>Judges the numbers of one file. It reads them all, since a twin may lie outside the chosen lines.</summary>
internal sealed class FileSurvey
{
    /// <summary>A larger table is better fitted to positions than to games.</summary>
    private const int LargestTable = 16;

    private const int LongestLineText = 160;

    private readonly SourceFile _file;
    private readonly IReadOnlyList<NumberSelection> _selections;
    private readonly NameUses _uses;
    private readonly Outline _outline;
    private readonly Tables _tables;
    private readonly List<(Candidate First, FoundNumber Number)> _kept = [];

    /// <summary><paramref name="selections"/> are those that name this file.</summary>
    public FileSurvey(SourceFile file, IReadOnlyList<NumberSelection> selections, NameUses uses)
    {
        _file = file;
        _selections = selections;
        _uses = uses;
        _outline = uses.OutlineOf(file);
        _tables = new Tables(_outline);
        foreach (var twins in Twins.Groups(ReadCandidates()).Where(twins => twins.Exists(IsChosen)))
        {
            Judge(twins);
        }

        var promises = new Promises(_kept.Select(one => one.First));
        Found = _kept.ConvertAll(one => one.Number with
        {
            Promise = promises.Of(one.First),
            MayBeHandSetWeight = promises.MayBeHandSetWeight(one.First),
        });
        Left.Sort((one, other) => (one.Site.Line, one.Site.Column).CompareTo((other.Site.Line, other.Site.Column)));
    }

    public List<FoundNumber> Found { get; }

    public List<LeftNumber> Left { get; } = [];

    private bool IsChosen(Candidate number) => IsChosen(_file.LineOf(number.Literal.Start));

    private bool IsChosen(int line) => _selections.Any(selection => selection.Covers(line));

    /// <summary>The user has named its very line, and not only its file.</summary>
    private bool IsAskedFor(Candidate number) => _selections.Any(selection =>
        selection.Lines is not null && selection.Covers(_file.LineOf(number.Literal.Start)));

    private List<Candidate> ReadCandidates()
    {
        var code = _outline.Code;
        List<Candidate> candidates = [];
        foreach (var token in Enumerable.Range(0, code.Count).Where(IsNumber))
        {
            if (SiteLiterals.OfToken(code, token) is { } literal)
            {
                candidates.Add(Read(token, literal));
            }
            else if (IsChosen(_file.LineOf(code[token].Start)))
            {
                Leave(code[token].Start, code[token].End, Reasons.Unwritable);
            }
        }

        return candidates;
    }

    /// <summary>The lexer takes a tuple's field, as in Rust's <c>pair.1</c>, for a fraction.</summary>
    private bool IsNumber(int token)
    {
        var code = _outline.Code;
        var followsValue = (_outline.IsName(token - 1) || code[token - 1].Closes)
            && code[token - 1].End == code[token].Start;
        return code[token].Kind == TokenKind.Number && !(followsValue && code[token].Text[0] == '.');
    }

    private Candidate Read(int token, Literal literal)
    {
        var code = _outline.Code;
        var hasSign = literal.Start < code[token].Start;
        var hasPlus = code[token - 1].Code == "+" && code[token - 2].Code is "=" or "," or "(" or "{" or "[";
        var spot = new Spot(_outline, hasSign || hasPlus ? token - 1 : token, token);
        var declared = Declared.Of(spot, _tables);
        return new Candidate(spot, literal)
        {
            Declared = declared,
            Row = RangedRow.Of(spot),
            Uses = declared is null || literal.Value == 0 ? [] : _uses.Of(_outline, declared),
        };
    }

    private void Judge(List<Candidate> twins)
    {
        var areMixed = twins.Exists(number => number.Literal.IsReal != twins[0].Literal.IsReal);
        var reason = twins.Select(WhyLeft).FirstOrDefault(one => one is not null);
        if ((reason ?? (areMixed ? Reasons.MixedTwins : null)) is { } why)
        {
            LeaveAll(twins, why);
            return;
        }

        // A twin of the other sign keeps its minus, and only its digits are written.
        var first = twins.Find(number => number.Literal.Value > 0) ?? twins[0];
        var value = first.Literal.Value;
        var sites = twins.ConvertAll(number => number.Literal.Value == value ? number.Site : number.UnsignedSite);
        var (min, max) = RangeOf(first, twins);
        if (min >= max)
        {
            LeaveAll(twins, Reasons.NoRoom);
            return;
        }

        var name = NumberNames.Of(first);
        _kept.Add((first, new FoundNumber(name, sites, value, first.Literal.IsReal, min, max, LineText(first))));
    }

    private (double Min, double Max) RangeOf(Candidate first, List<Candidate> twins)
    {
        var sizes = twins.ConvertAll(number => NumberRanges.SizesOf(number, isGuard: GuardedNames(number).Any()));
        var least = sizes.Max(size => size.Least);
        var most = sizes.Min(size => size.Most);
        return NumberRanges.Signed(first, least, most);
    }

    private string? WhyLeft(Candidate number)
    {
        var spot = number.Spot;
        if (SyntaxRules.IsDirective(spot))
        {
            return Reasons.Directive;
        }

        if (number.Row is { } row && row.Value.End != number.Literal.End)
        {
            return Reasons.RangeOfRow;
        }

        return SyntaxRules.WhyLeft(spot)
            ?? WhyTableIsLeft(number)
            ?? MeaningRules.ByPurpose(number)
            ?? NameRules.WhyLeft(number)
            ?? MeaningRules.ByNeighbour(spot, number.Literal)
            ?? ValueRules.WhyLeft(number)
            ?? (Scales.IsScale(spot, number.Size) ? Reasons.Scale : null)
            ?? (GuardedNames(number).All(Vocabulary.Depths.Ends) ? null : Reasons.Guard)
            ?? ConstantRules.WhyLeft(number)
            ?? (IsAskedFor(number) || Evidence.IsHeuristic(number) ? null : Reasons.NoSign);
    }

    private string? WhyTableIsLeft(Candidate number)
    {
        var table = number.Declared is { } declared
            ? declared.Table
            : _outline.Within(number.Spot.Token).Where(opener => _outline.KindOf(opener) == BracketKind.Table)
                .Select(opener => (int?)opener).LastOrDefault();
        if (table is null || number.Row is not null)
        {
            return null;
        }

        if (_tables.IsEvenlySpaced(table.Value))
        {
            return Reasons.Map;
        }

        return _tables.CountIn(table.Value) > LargestTable && !IsAskedFor(number) ? Reasons.LargeTable : null;
    }

    /// <summary>A bound on a depth also decides how much is pruned, so it may fall. Any other only guards.</summary>
    private IEnumerable<string> GuardedNames(Candidate number) => (number.IsCell ? [] : number.Uses)
        .Prepend(number.Spot).Select(spot => Guards.GuardedName(spot, _uses)).OfType<string>();

    private void LeaveAll(List<Candidate> twins, string why)
    {
        foreach (var number in twins.Where(IsChosen))
        {
            Leave(number.Literal.Start, number.Literal.End, why);
        }
    }

    private void Leave(int start, int end, string why) =>
        Left.Add(new LeftNumber(SiteLiterals.SiteOf(_file, start), _file.Readable(_file.Text[start..end]), why));

    /// <summary>Of a very long line, the part around the number.</summary>
    private string LineText(Candidate number)
    {
        var line = _file.LineOf(number.Literal.Start);
        var start = Math.Max(_file.Lines.Start(line), number.Literal.Start - LongestLineText);
        var end = Math.Min(_file.Lines.End(line), number.Literal.End + LongestLineText);
        return _file.Readable(_file.Text[start..end]).Replace('\t', ' ').Trim();
    }
}
