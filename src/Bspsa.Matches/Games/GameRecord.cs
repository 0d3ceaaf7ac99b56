using System.Globalization;
using System.Text;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;
using Bspsa.Matches.Uci;

namespace Bspsa.Matches.Games;

/// <summary>What a game's PGN says beside its moves.</summary>
internal static class GameRecord
{
    /// <summary>Beyond this, a pair's PGN could not be sent between machines.</summary>
    private const int MostValueTags = 1000;

    /// <summary>As cutechess and fastchess write it: <c>+0.35/12 0.123s</c>, with a mate counted in plies.</summary>
    public static string Comment(SearchInfo info, TimeSpan elapsed)
    {
        var invariant = CultureInfo.InvariantCulture;
        var seconds = elapsed.TotalSeconds;
        return info switch
        {
            { MateIn: > 0 } => string.Create(invariant, $"+M{(2 * info.MateIn) - 1}/{info.Depth} {seconds:F3}s"),
            { MateIn: < 0 } => string.Create(invariant, $"-M{-2 * info.MateIn}/{info.Depth} {seconds:F3}s"),
            { Score: { } score } =>
                string.Create(invariant, $"{(score > 0 ? "+" : "")}{score / 100m:F2}/{info.Depth} {seconds:F3}s"),
            _ => string.Create(invariant, $"{seconds:F3}s"),
        };
    }

    /// <summary>A tag is short, so the values go on in WhiteValues2, WhiteValues3 and so on.</summary>
    public static IEnumerable<KeyValuePair<string, string>> ValueTags(Color color, IEnumerable<string> values) =>
        Parts(values).Take(MostValueTags)
            .Select((part, i) => KeyValuePair.Create($"{color}Values{(i == 0 ? null : i + 1)}", part));

    private static IEnumerable<string> Parts(IEnumerable<string> values)
    {
        var part = new StringBuilder();
        foreach (var value in values)
        {
            if (part.Length > 0 && part.Length + value.Length + 2 > PgnWriter.MaxTagLength)
            {
                yield return part.ToString();
                part.Clear();
            }

            part.Append(part.Length > 0 ? ", " : "").Append(value);
        }

        if (part.Length > 0)
        {
            yield return part.ToString();
        }
    }
}
