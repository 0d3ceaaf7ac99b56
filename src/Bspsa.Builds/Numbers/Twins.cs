using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>Finds the numbers of a file that must stay equal, or equal but for their signs.</summary>
internal static class Twins
{
    /// <summary>A table's halves may agree by chance if each has fewer numbers.</summary>
    private const int FewestInHalf = 2;

    /// <summary>Each number once, with its twins, in the order of the source.</summary>
    public static List<List<Candidate>> Groups(List<Candidate> numbers)
    {
        var leaders = Enumerable.Range(0, numbers.Count).ToArray();
        int Leader(int index)
        {
            while (leaders[index] != index)
            {
                index = leaders[index];
            }

            return index;
        }

        var places = numbers.Index().ToDictionary(one => one.Item.Spot, one => one.Index);
        var tables = numbers.Where(one => one.Declared?.Table is not null)
            .GroupBy(one => one.Declared!.Table, (_, cells) => cells.ToList())
            .ToList();
        var pairs = tables.SelectMany(Halves)
            .Concat(tables.SelectMany(MirrorImages))
            .Concat(InOneStatement(numbers))
            .Concat(ForEachColour(numbers))
            .Concat(DefinedTwice(numbers));
        foreach (var (one, other) in pairs)
        {
            var first = Leader(places[one.Spot]);
            var second = Leader(places[other.Spot]);
            leaders[Math.Max(first, second)] = Math.Min(first, second);
        }

        return [.. numbers.GroupBy(number => Leader(places[number.Spot])).Select(group => group.ToList())];
    }

    /// <summary>White's values, and then Black's.</summary>
    private static List<Pair> Halves(List<Candidate> table)
    {
        var cells = table.FindAll(cell => cell.Size != 0);
        var half = cells.Count / 2;
        var pairs = cells.Zip(cells.Skip(half), (one, other) => new Pair(one, other)).ToList();
        var hasHalves = half >= FewestInHalf && cells.Count % 2 == 0;
        return hasHalves && pairs.TrueForAll(pair => pair.HasOneSize) ? pairs : [];
    }

    /// <summary>
    /// A table by file or by rank that reads the same from both ends, such as White's ranks and then Black's.
    /// </summary>
    private static List<Pair> MirrorImages(List<Candidate> table)
    {
        var numbersInItem = table.TrueForAll(cell => cell.IsInScore) ? Tables.PartsOfScore : 1;
        var items = table.Chunk(numbersInItem).ToList();
        var backwards = Enumerable.Reverse(items).SelectMany(item => item);
        var pairs = table.Zip(backwards, (one, other) => new Pair(one, other)).ToList();
        var isByLines = items.Count % Tables.SquaresInLine == 0;
        return isByLines && pairs.TrueForAll(pair => pair.HasOneSize) ? pairs : [];
    }

    private static IEnumerable<Pair> InOneStatement(List<Candidate> numbers) => numbers
        .Where(number => !number.IsCell && number.Size > 2)
        .GroupBy(number => (number.Spot.Statement.From, number.Size))
        .SelectMany(same => same.Zip(same.Skip(1), (one, other) => new Pair(one, other)))
        .Where(pair => IsShareOfWhole(pair) || IsCap(pair) || IsMirrored(pair) || IsWindow(pair));

    /// <summary><c>(256 - x) / 256</c>.</summary>
    private static bool IsShareOfWhole(Pair pair) => pair.Other.Spot.IsDivisor
        && (pair.One.Spot.After is "+" or "-" || pair.One.Spot is { Before: "+", After: ")" })
        && Scales.Numerator(pair.Other.Spot).From <= pair.One.Spot.Token;

    /// <summary><c>if (x &gt; 400) x = 400</c>, and <c>x &gt; 400 ? 400 : x</c>.</summary>
    private static bool IsCap(Pair pair) => pair.One.Spot.ComparedName != ""
        && pair.Other.Spot.Before is "=" or "?" or ":" && !Spot.IsArithmetic(pair.Other.Spot.After);

    /// <summary><c>clamp(x, -400, 400)</c>, and <c>white ? 10 : -10</c>.</summary>
    private static bool IsMirrored(Pair pair) => pair.AreOpposite
        && pair.Other.Spot.First == pair.One.Spot.Token + 2 && pair.One.Spot.After is "," or ":" or "else";

    /// <summary><c>x &gt; -200 &amp;&amp; x &lt; 200</c>.</summary>
    private static bool IsWindow(Pair pair) => pair.AreOpposite
        && pair.One.Spot.ComparedName != "" && pair.One.Spot.ComparedName == pair.Other.Spot.ComparedName;

    /// <summary>Statements that differ only in their colours and their signs.</summary>
    private static IEnumerable<Pair> ForEachColour(List<Candidate> numbers) => numbers
        .Where(number => number.Size > 1)
        .GroupBy(number => number.Spot.Statement.From)
        .Select(statement => (Numbers: statement.ToList(), Shape: ColourlessShape(statement.First().Spot)))
        .Where(statement => statement.Shape is not null)
        .GroupBy(statement => statement.Shape, statement => statement.Numbers)
        .SelectMany(alike => alike.Skip(1).SelectMany(other => alike.First().Zip(other)))
        .Where(pair => pair.First.Size == pair.Second.Size)
        .Select(pair => new Pair(pair.First, pair.Second));

    /// <summary>Null unless the statement, or the head of its block, names a colour.</summary>
    private static string? ColourlessShape(Spot spot)
    {
        var outline = spot.Outline;
        var statement = spot.Statement;
        var block = spot.Code.Parent(statement.From);
        var head = block < 0 ? default : new Run(outline.StatementStart(block), block);
        if (!outline.Words(statement).Concat(outline.Words(head)).Any(Vocabulary.Colours.IsIn))
        {
            return null;
        }

        static string Colourless(Token token) => token switch
        {
            { IsWord: true } =>
                string.Concat(Vocabulary.Parts(token.Text).Where(part => !Vocabulary.Colours.Has(part))),
            { Code: "+=" or "-=" or "+" or "-" } => "",
            _ => token.Code,
        };

        return string.Concat(Enumerable.Range(statement.From, statement.Length).Select(i => Colourless(spot.Code[i])));
    }

    /// <summary>One constant in two branches of an <c>#if</c>.</summary>
    private static IEnumerable<Pair> DefinedTwice(List<Candidate> numbers) => numbers
        .Where(number => number.Declared is { } declared && number.Spot.Code.Parent(declared.Token) < 0)
        .GroupBy(number => (number.Name, number.Declared!.Indices, number.Literal.Value, number.Spot.Before))
        .Where(same => same.First().Spot.Code[same.First().Declared!.Token + 1].Code != "[" || same.First().IsCell)
        .SelectMany(same => same.Skip(1).Select(other => new Pair(same.First(), other)));

    private sealed record Pair(Candidate One, Candidate Other)
    {
        public bool HasOneSize => One.Size == Other.Size;

        public bool AreOpposite => One.Literal.Value == -Other.Literal.Value;
    }
}
