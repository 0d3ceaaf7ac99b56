using System.Globalization;
using System.Text.RegularExpressions;

namespace Bspsa.Matches.Games;

/// <summary><c>Time</c> for every <c>Moves</c> moves, or for the game if that is 0, plus an increment a move.</summary>
internal sealed partial record TimeControl(TimeSpan Time, TimeSpan Increment, int Moves = 0)
{
    // A decimal comma is taken, but 1,000 could as well be a thousand.
    private const string Seconds = @"(?![1-9][0-9]{0,2},[0-9]{3}(?![0-9]))([0-9]{1,6}([.,][0-9]+)?|[.,][0-9]+)";

    private static readonly TimeSpan Longest = TimeSpan.FromDays(1);

    /// <summary>Reads <c>[moves/][minutes:]seconds[+increment]</c>; null if it is not that, or gives no time.</summary>
    public static TimeControl? Parse(string text)
    {
        var match = Pattern().Match(text.Trim());
        double Part(string name) => match.Groups[name] is { Success: true, Value: var number }
            ? double.Parse(number.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;

        var time = Rounded((Part("minutes") * 60) + Part("seconds"));
        var increment = Rounded(Part("increment"));
        return time + increment >= TimeSpan.FromMilliseconds(1) && time <= Longest && increment <= Longest
            ? new TimeControl(time, increment, (int)Part("moves"))
            : null;
    }

    public TimeControl Scaled(double factor) => this with { Time = Time * factor, Increment = Increment * factor };

    /// <summary>As in PGN's TimeControl tag.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Moves:0'/';;''}{Time.TotalSeconds:0.####}{Increment.TotalSeconds:+0.####;;''}");

    /// <summary>To the digits that <see cref="ToString"/> keeps, since a control is stored as text.</summary>
    private static TimeSpan Rounded(double seconds) => TimeSpan.FromMicroseconds(100 * (long)Math.Round(seconds * 1e4));

    [GeneratedRegex(
        "^(((?<moves>[0-9]{1,4})|inf|infinite) */ *)?((?<minutes>[0-9]{1,4}):)?"
        + $@"(?<seconds>{Seconds})( ?s)?( *\+ *(?<increment>{Seconds})( ?s)?)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
