namespace Bspsa.Builds.Numbers;

/// <summary>Leaves a named number for how its name is used elsewhere.</summary>
internal static class ConstantRules
{
    public static string? WhyLeft(Candidate number)
    {
        if (number.IsCell)
        {
            return number.Uses.Any(IsLookUpOfIndex) ? Reasons.Map : null;
        }

        foreach (var use in number.Uses)
        {
            if (WhyLeft(use, number) is { } why)
            {
                return $"{why}, at {use.Outline.File.Name}:{use.Outline.File.LineOf(use.Code[use.Token].Start)}";
            }
        }

        return null;
    }

    private static string? WhyLeft(Spot use, Candidate number)
    {
        // A function or a table may have the same name.
        if (use.After is "(" or "[" or ".")
        {
            return null;
        }

        return SyntaxRules.WhyLeft(use) ?? MeaningRules.ByNeighbour(use, number.Literal)
            ?? (Scales.IsScale(use, number.Size) ? Reasons.Scale : null);
    }

    /// <summary>Whether what is read from the table is then an index, a square or bits.</summary>
    private static bool IsLookUpOfIndex(Spot table)
    {
        var last = table.Token;
        while (table.Code[last + 1].Code == "[" && table.Code.Partner(last + 1) < table.Code.Count)
        {
            last = table.Code.Partner(last + 1);
        }

        var element = new Spot(table.Outline, table.First, last);
        return SyntaxRules.WhyLeft(element) is Reasons.Index or Reasons.Bits or Reasons.Offset
            && !SyntaxRules.Callees(element).Any(Vocabulary.Memory.IsIn)
            || (element.Before is "+" or "-" && Vocabulary.Board.Ends(element.LeftName));
    }
}
