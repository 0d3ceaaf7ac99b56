using System.Globalization;
using System.Text.RegularExpressions;

namespace Bspsa.Matches.Games;

/// <summary><c>Time</c> for every <c>Moves</c> moves, or for the whole game if that is 0, plus an increment a move.</summary>
internal sealed partial record TimeControl(TimeSpan Time, TimeSpan Increment, int Moves = 0)
{
    /// <summary>Reads <c>[moves/][minutes:]seconds[+increment]</c>; null if it is not that, or gives no time.</summary>
    public static TimeControl? Parse(string text)
    {
        var match = Pattern().Match(text.Replace(" ", "", StringComparison.Ordinal).Replace(',', '.'));
        double Part(string name) =>
            match.Groups[name].Success ? double.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : 0;

        var control = new TimeControl(
            TimeSpan.FromSeconds((Part("minutes") * 60) + Part("seconds")),
            TimeSpan.FromSeconds(Part("increment")),
            (int)Part("moves"));
        return control.Time + control.Increment >= TimeSpan.FromMilliseconds(1) ? control : null;
    }

    /// <summary>As in PGN's TimeControl tag.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Moves:0'/';;''}{Time.TotalSeconds:0.####}{Increment.TotalSeconds:+0.####;;''}");

    [GeneratedRegex(
        @"^((?<moves>[0-9]{1,4})/)?((?<minutes>[0-9]{1,4}):)?(?<seconds>[0-9]{1,6}(\.[0-9]+)?|\.[0-9]+)s?(\+(?<increment>[0-9]{1,4}(\.[0-9]+)?|\.[0-9]+)s?)?$")]
    private static partial Regex Pattern();
}
