using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>A named value with the range that its author gave it, as in <c>PARAM(margin, 75, 0, 200, 10)</c>.</summary>
internal sealed record RangedRow(string Name, Literal Value, double Min, double Max)
{
    private const int LongestRow = 40;

    /// <summary>The row that a number is an item of, whether it is the value, a bound or a step.</summary>
    public static RangedRow? Of(Spot spot)
    {
        var code = spot.Code;
        if (!spot.IsItem || code.Partner(spot.Parent) - spot.Parent > LongestRow)
        {
            return null;
        }

        var items = code.Items(spot.Parent);
        var literals = items.ConvertAll(item => Literal.Of(code, item));
        var numbers = literals.SkipWhile(literal => literal is null).TakeWhile(literal => literal is not null).ToList();
        if (numbers is not [{ } first, { } second, { } third, ..] || NameOf(spot, items, literals) is not { } name)
        {
            return null;
        }

        if (second.Value <= first.Value && first.Value <= third.Value)
        {
            return new RangedRow(name, first, second.Value, third.Value);
        }

        var isValueBetween = first.Value <= second.Value && second.Value <= third.Value;
        return isValueBetween ? new RangedRow(name, second, first.Value, third.Value) : null;
    }

    private static string? NameOf(Spot spot, List<Run> items, List<Literal?> literals)
    {
        var labels = items.Take(literals.FindIndex(literal => literal is not null))
            .Where(item => item.Length == 1).Select(item => spot.Code[item.From]).ToList();
        var text = labels.FindLast(label => label.Kind == TokenKind.Text).Text;
        if (text is [var initial, ..] && char.IsAsciiLetter(initial))
        {
            return string.Concat(text.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'));
        }

        // A table may begin with a constant, and a function may take a variable, but neither is then a name.
        if (spot.Callee == "" || spot.Outline.Body(spot.Token) is not null)
        {
            return null;
        }

        var name = labels is [.., { IsWord: true } word] ? word.Text : spot.AssignedName();
        return name == "" ? null : name;
    }
}
