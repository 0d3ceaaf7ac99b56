using Bspsa.Matches;
using Bspsa.Matches.Uci;

namespace Bspsa.Planning.Proving;

/// <summary>A value that the changed source should now have as its default.</summary>
internal sealed record NewDefault(TunedOption Option, double Value, bool IsWritten)
{
    /// <summary>Engines print a float with six decimals, or with six digits.</summary>
    private const double PrintingError = 1e-6;
    private const double RelativePrintingError = 1e-5;

    public string Name => Option.Name;

    public string Text => Option.Text(Value);

    /// <summary>An option that shows a fraction as a whole number may cut it by one.</summary>
    public bool IsScaled { get; init; }

    public bool IsDefaultOf(UciOption option)
    {
        if (option.IsChoice)
        {
            return option.Default.Equals(Text, StringComparison.OrdinalIgnoreCase);
        }

        var relative = option.TakesDecimals ? RelativePrintingError * Math.Abs(Value) : 0;
        return IsWithin(PrintingError + relative, option);
    }

    public bool IsShownBy(UciOption option) => IsDefaultOf(option) || (IsScaled && IsWithin(1, option));

    private bool IsWithin(double distance, UciOption option) =>
        option.DefaultNumber is { } shown && Math.Abs(shown - Value) <= distance;
}
