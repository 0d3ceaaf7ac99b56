using System.Text.RegularExpressions;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>How one file writes its numbers. The clear ones settle what <c>1,234</c> and <c>1.234</c> mean.</summary>
internal sealed partial class NumberStyle
{
    private readonly char? _separator;
    private readonly bool _hasDecimalComma;
    private readonly bool _hasDecimalPoint;

    /// <summary>The separator is null when the file is not a table.</summary>
    public NumberStyle(IEnumerable<string> cells, char? separator)
    {
        _separator = separator;
        foreach (var cell in cells.Where(cell => Numbers.IsNumber(cell) && !Numbers.MayBeThousands(cell)))
        {
            if (cell.Contains(','))
            {
                _hasDecimalComma = true;
            }

            if (cell.Contains('.'))
            {
                _hasDecimalPoint = true;
            }
        }
    }

    /// <summary>Reads a cell, and returns what is wrong with it, or null.</summary>
    public string? Read(string cell, out double value)
    {
        if (!Numbers.TryParseDecimal(cell, out value))
        {
            return Grouped().IsMatch(cell)
                ? "has thousands separators; write it without them"
                : "is not a finite number; write one such as 120 or 0.75";
        }

        if (Numbers.MayBeThousands(cell) && !IsDecimalMark(cell[^4]))
        {
            var whole = cell[..^4];
            var fraction = cell[^3..];
            return $"is ambiguous, as '{cell[^4]}' may mark thousands or decimals; "
                + $"write {whole}{fraction} or {cell}0";
        }

        return _separator == ',' && LeadingZero().IsMatch(cell)
            ? "looks like the end of a number that a comma split; write decimals with a point, and no thousands"
            : null;
    }

    // Locales with a decimal comma save tables with semicolons or tabs, so there a point needs evidence too.
    private bool IsDecimalMark(char mark) => mark == ','
        ? _hasDecimalComma && !_hasDecimalPoint
        : !_hasDecimalComma && (_hasDecimalPoint || _separator is null or ',');

    [GeneratedRegex(@"^[+-]?[0-9]{1,3}(?>[,.'’_\s][0-9]{3})+([.,][0-9]+)?\z")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^0[0-9]+\z")]
    private static partial Regex LeadingZero();
}
