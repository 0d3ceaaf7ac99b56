using System.Globalization;
using Bspsa.Builds.Applying;
using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using static Bspsa.Formats.Text.Numbers;

namespace Bspsa.Builds.Numbers;

/// <summary>Writes values into a commit's files by their sites. It may be used from several threads.</summary>
internal sealed class SiteWriter
{
    /// <summary>No tune tells values apart that agree in this many digits.</summary>
    private const int SignificantDigits = 4;

    /// <summary>From here up, <see cref="SignificantDigits"/> leave no fraction.</summary>
    private const double SmallestWithoutFraction = 1000;

    /// <summary>Whole numbers up to here are exact in a double.</summary>
    private const double Largest = 1e15;

    private readonly IReadOnlyList<SitedNumber> _numbers;
    private readonly List<Slot> _slots = [];

    /// <exception cref="InputException">It names every site that cannot take its parameter's values.</exception>
    public SiteWriter(SourceTree tree, IReadOnlyList<SitedNumber> numbers)
    {
        _numbers = numbers;
        List<string> problems = [];
        Dictionary<(SourceFile File, int Token), string> owners = [];
        foreach (var (index, number) in numbers.Index())
        {
            foreach (var site in number.Sites)
            {
                if (Claim(tree, index, site, owners) is { } problem)
                {
                    problems.Add($"{Mistakes.Quote(number.Name)}: {problem}");
                }
            }
        }

        InputException.ThrowIfAny(problems);
    }

    /// <summary>The value that the source will hold.</summary>
    public static double Written(double value, bool isReal)
    {
        if (!isReal || Math.Abs(value) >= SmallestWithoutFraction)
        {
            // Adding zero turns a negative zero into a plain one.
            return Math.Round(value, MidpointRounding.AwayFromZero) + 0.0;
        }

        var digits = value.ToString($"G{SignificantDigits}", CultureInfo.InvariantCulture);
        return double.Parse(digits, CultureInfo.InvariantCulture);
    }

    /// <summary>What takes the place of a literal that holds the number's start.</summary>
    /// <exception cref="InputException">No source can hold the value.</exception>
    public static string Spelling(SourceFile file, int token, SitedNumber number, double value)
    {
        if (!double.IsFinite(value) || Math.Abs(value) > Largest)
        {
            throw new InputException($"{Mistakes.Quote(number.Name)}: {Format(value)} cannot be written into source");
        }

        var old = SiteLiterals.Holding(file.Code, token, number.Start);
        var written = Written(value, number.IsReal);
        return value == number.Start || written == old.Value
            ? file.Text[old.Start..old.End]
            : LiteralStyle.Respell(file, token, old, written);
    }

    /// <summary>Every file that has a site, by its path, with a value written in for each number.</summary>
    /// <exception cref="InputException">A value is missing, or is not finite.</exception>
    public IReadOnlyDictionary<string, byte[]> Contents(IReadOnlyList<double> values)
    {
        if (values.Count != _numbers.Count)
        {
            throw new InputException($"{values.Count} values were given for {_numbers.Count} numbers of the source");
        }

        Replacement Filled(Slot slot)
        {
            var text = Spelling(slot.File, slot.Token, _numbers[slot.Number], values[slot.Number]);
            return new Replacement(slot.Literal.Start, slot.Literal.End, text) { KeepsColumns = true };
        }

        return _slots.GroupBy(slot => slot.File).ToDictionary(
            file => file.Key.Name,
            file => file.Key.Bytes(AlignedText.With(file.Key, file.Select(Filled))));
    }

    /// <summary>Adds the site's slot, or returns what is wrong with it.</summary>
    private string? Claim(SourceTree tree, int index, NumberSite site, Dictionary<(SourceFile, int), string> owners)
    {
        if (tree.WhyUnreadable(site.Path) is { } why)
        {
            return $"{Mistakes.Quote(site.Path)} {why}; correct its site, with the path from the repository's top";
        }

        var number = _numbers[index];
        var file = tree.Read(site.Path);
        if (SiteLiterals.TokenAt(file, site) is not { } token)
        {
            return $"{site} holds no number in this commit; correct the site, or list the numbers again with init";
        }

        // A site at the minus takes it in.
        var isAtSign = file.Lines.OffsetOf(site.Line, site.Column) < file.Code[token].Start;
        var literal = isAtSign
            ? SiteLiterals.OfToken(file.Code, token)!
            : SiteLiterals.Holding(file.Code, token, number.Start);
        var text = file.Text[literal.Start..literal.End];
        if (literal.Value != number.Start)
        {
            return $"{site} holds {text}, but the start is {Format(number.Start)}; correct one of them";
        }

        if (number.IsReal && !literal.IsReal)
        {
            return $"{site} holds the whole number {text}, which cannot take fractions; give it the type int";
        }

        if (!owners.TryAdd((file, token), number.Name))
        {
            return $"the number at {site} belongs to {Mistakes.Quote(owners[(file, token)])} too; keep it in one row";
        }

        _slots.Add(new Slot(index, file, token, literal));
        return null;
    }

    /// <summary>A literal, and the index of the number whose value it takes.</summary>
    private sealed record Slot(int Number, SourceFile File, int Token, Literal Literal);
}
