using Bspsa.Core.Statistics;
using Bspsa.Formats.Text;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Requests;

/// <summary>The bounds of a sequential test, as tests and verifications take them.</summary>
internal static class SequentialTest
{
    public static readonly SprtBounds UsualBounds = new(0, 5);

    /// <summary>The budget of one that is given none.</summary>
    public const long MostPairs = 1_000_000;

    private const double LargestBound = 100;

    public static SprtBounds? Read(GivenSettings settings) => settings.Read(
        Keys.Sprt,
        $"must be two rising numbers from -{LargestBound} to {LargestBound}, such as 0,5",
        given => Parse(given.Text));

    public static SprtSpec? ToSpec(SprtBounds? bounds) => bounds is { } given ? SprtSpec.Of(given) : null;

    private static SprtBounds? Parse(string text)
    {
        if (text.Trim('[', ']').Split(',') is not [var low, var high]
            || !Numbers.TryParse(low, out var elo0)
            || !Numbers.TryParse(high, out var elo1))
        {
            return null;
        }

        return -LargestBound <= elo0 && elo0 < elo1 && elo1 <= LargestBound ? new SprtBounds(elo0, elo1) : null;
    }
}
