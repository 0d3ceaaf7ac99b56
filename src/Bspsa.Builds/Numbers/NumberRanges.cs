using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>
/// How far a number may move: for most, from a third of its size to twice. It never changes its sign or reaches 0.
/// </summary>
internal static class NumberRanges
{
    private const double LowestShare = 1.0 / 3;
    private const double HighestShare = 2;

    /// <summary>A power grows so fast with its exponent that this much either way is as wide.</summary>
    private const double ExponentShare = 1.5;

    /// <summary>
    /// Duels grow with the range. In wider ones a rook is worth less than a bishop on one side, and a tune then learns
    /// only to move the pieces apart.
    /// </summary>
    private const double PieceShare = 4.0 / 3;

    private static readonly Vocabulary Powers = new("pow powf");

    private static readonly (Vocabulary Types, double Largest)[] NarrowTypes =
    [
        (new("i8 int8 s8 sbyte char"), sbyte.MaxValue),
        (new("u8 uint8 byte"), byte.MaxValue),
        (new("i16 int16 s16 short"), short.MaxValue),
        (new("u16 uint16 ushort"), ushort.MaxValue),
    ];

    /// <summary>The least and the greatest size that it may have.</summary>
    public static (double Least, double Most) SizesOf(Candidate number, bool isGuard)
    {
        var size = number.Size;
        var (lowestShare, highestShare) = SharesOf(number);
        var least = size * lowestShare;
        var most = isGuard ? size : Math.Min(size * highestShare, LargestOfType(number));
        return number.Literal.IsReal
            ? (SiteWriter.Written(least, isReal: true), Math.Max(size, SiteWriter.Written(most, isReal: true)))
            : (Math.Ceiling(least), Math.Floor(most));
    }

    /// <summary>
    /// The range for those sizes, within the one that the author gave. For a 0, only that one can serve.
    /// </summary>
    public static (double Min, double Max) Signed(Candidate number, double least, double most)
    {
        var (min, max) = number.Literal.Value < 0 ? (-most, -least) : (least, most);
        if (number.Row is not { } row)
        {
            return (min, max);
        }

        var ownMin = number.Literal.IsReal ? row.Min : Math.Ceiling(row.Min);
        var ownMax = number.Literal.IsReal ? row.Max : Math.Floor(row.Max);
        return number.Size == 0 ? (ownMin, ownMax) : (Math.Max(min, ownMin), Math.Min(max, ownMax));
    }

    private static (double Lowest, double Highest) SharesOf(Candidate number)
    {
        if (number.Spot.Before == "**" || (Powers.IsIn(number.Spot.Callee) && number.Spot.After == ")"))
        {
            return (1 / ExponentShare, ExponentShare);
        }

        return PieceValues.Includes(number) ? (1 / PieceShare, PieceShare) : (LowestShare, HighestShare);
    }

    private static double LargestOfType(Candidate number)
    {
        if (number.Literal.IsReal)
        {
            return double.MaxValue;
        }

        var outline = number.Spot.Outline;
        List<string> words = [number.Literal.Suffix];
        if (number.Declared is { } declared)
        {
            var end = Math.Min(number.Spot.Token, declared.Token + Outline.LongestStatement);
            words.AddRange(outline.Words(new Run(outline.StatementStart(declared.Token), end)));
        }

        var limits = NarrowTypes.Where(type => words.Exists(type.Types.IsIn)).Select(type => type.Largest).ToList();
        if (words.Contains("byte") && number.File.Dialect.Name == "Java")
        {
            limits.Add(sbyte.MaxValue);
        }

        // An `unsigned char` may be above a signed one's limit already.
        if (limits.Contains(sbyte.MaxValue))
        {
            limits.Add(byte.MaxValue);
        }

        // Scores and histories are kept in 16 bits, under type names of the engine's own.
        limits.AddRange([short.MaxValue, int.MaxValue]);
        return limits.Where(limit => limit >= number.Size).DefaultIfEmpty(number.Size).Min();
    }
}
