using System.Text.RegularExpressions;
using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>The cells of a file's tables. Each table is read once, however many numbers it has.</summary>
internal sealed partial class Tables(Outline outline)
{
    /// <summary>A middlegame and an endgame value, as in <c>S(12, 30)</c>.</summary>
    public const int PartsOfScore = 2;

    public const int SquaresInLine = 8;

    private readonly Dictionary<int, List<int>> _itemStarts = [];
    private readonly Dictionary<int, int> _counts = [];

    /// <summary>Whether the bracket only holds values: a table, brackets around one value, or a score.</summary>
    public bool Holds(int opener) => outline.KindOf(opener) switch
    {
        BracketKind.Table or BracketKind.Group => true,
        BracketKind.Call => ItemStarts(opener).Count <= PartsOfScore && !outline.Level(opener).Any(one => one.IsWord),
        _ => false,
    };

    /// <summary>The index or the key of the item that a token is in, in brackets. Empty for a lone value.</summary>
    public string IndexOf(int opener, int token)
    {
        var starts = ItemStarts(opener);
        var found = starts.BinarySearch(token);
        var index = found >= 0 ? found : ~found - 1;
        if (outline.Code[starts[index] + 1].Code == ":" && Key().IsMatch(outline.Code[starts[index]].Text))
        {
            return $"[{outline.Code[starts[index]].Text}]";
        }

        return starts.Count == 1 ? "" : $"[{index}]";
    }

    /// <summary>How many numbers other than 0 the bracket holds, at any depth.</summary>
    public int CountIn(int opener)
    {
        if (!_counts.TryGetValue(opener, out var count))
        {
            count = Enumerable.Range(opener, outline.Code.Partner(opener) - opener)
                .Count(token => outline.Code[token] is { Kind: TokenKind.Number, Text: not "0" });
            _counts[opener] = count;
        }

        return count;
    }

    /// <summary>Whether its numbers go as the squares of one file or one rank do.</summary>
    public bool IsEvenlySpaced(int opener)
    {
        if (ItemStarts(opener).Count != SquaresInLine)
        {
            return false;
        }

        var values = outline.Code.Items(opener).ConvertAll(item => Literal.Of(outline.Code, item)?.Value ?? double.NaN);
        var steps = values.Zip(values.Skip(1), (one, next) => Math.Abs(next - one)).Distinct().ToList();
        return steps is [1 or SquaresInLine];
    }

    private List<int> ItemStarts(int opener)
    {
        if (!_itemStarts.TryGetValue(opener, out var starts))
        {
            starts = outline.Code.Items(opener).ConvertAll(item => item.From);
            _itemStarts[opener] = starts;
        }

        return starts;
    }

    [GeneratedRegex(@"^[A-Za-z0-9_]{1,30}\z")]
    private static partial Regex Key();
}
