using System.Globalization;
using Bspsa.Reports.Documents;

namespace Bspsa.Reports;

/// <summary>Figures, as the terminal and the API's sentences give them.</summary>
internal static class Words
{
    public static string Signed(double elo) => elo.ToString("+0.0;-0.0;0.0", CultureInfo.InvariantCulture);

    /// <summary>Its figure without the unit, or null if there are too few games for one.</summary>
    public static string? Elo(MatchDocument match) => match switch
    {
        { IsMeasured: true } => $"{Signed(match.Elo)} ± {match.Elo95:0.0}",
        { EloAtLeast: { } least } => $"at least {Signed(least)}",
        { EloAtMost: { } most } => $"at most {Signed(most)}",
        _ => null,
    };

    public static string Duration(double seconds) => Rounded(seconds) switch
    {
        { Days: > 0 } time => $"{time.Days} d {time.Hours} h",
        { Hours: > 0 } time => $"{time.Hours} h {time.Minutes} min",
        { Minutes: > 0 } time => $"{time.Minutes} min {time.Seconds} s",
        var time => $"{time.Seconds} s",
    };

    private static TimeSpan Rounded(double seconds) =>
        TimeSpan.FromSeconds(Math.Min(Math.Ceiling(seconds), int.MaxValue));
}
