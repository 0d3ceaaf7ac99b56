using System.Globalization;
using Bspsa.Matches.Games;
using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Requests;

/// <summary>The search limit and the rules of a game between engines.</summary>
internal sealed record GameRequest
{
    private const long MostNodes = 1L << 50;
    private const int DeepestSearch = 1000;
    private const int LongestMoveMs = 86_400_000;
    private const int LongestMarginMs = 3_600_000;
    private const int LargestInRule = 1_000_000;

    /// <summary>Null if none is given.</summary>
    public SearchLimit? Limit { get; init; }

    /// <summary>A test's base's own clock.</summary>
    public TimeControl? BaseClock { get; init; }

    public bool Chess960 { get; init; }

    public int? MarginMs { get; init; }

    /// <summary>Null if it is off.</summary>
    public ResignRule? Resign { get; init; }

    /// <summary>Null if it is off.</summary>
    public DrawRule? Draw { get; init; }

    public long? ReferenceNps { get; init; }

    public static GameRequest Read(GivenSettings settings) => new()
    {
        Limit = Keys.Limits.Any(settings.Has) ? ReadLimit(settings) : null,
        BaseClock = ReadClock(settings, TestKeys.BaseTc),
        Chess960 = settings.Switch(Keys.Chess960),
        MarginMs = settings.Whole(Keys.TimeMargin, 0, LongestMarginMs),
        Resign = ReadResign(settings),
        Draw = ReadDraw(settings),
        ReferenceNps = settings.Whole(Keys.ReferenceNps, 1, MostNodes),
    };

    private static SearchLimit ReadLimit(GivenSettings settings) => new(
        ReadClock(settings, Keys.Tc),
        settings.Whole(Keys.Nodes, 1, MostNodes),
        settings.Whole(Keys.Depth, 1, DeepestSearch),
        settings.Whole(Keys.MoveTime, 1, LongestMoveMs) is { } time ? TimeSpan.FromMilliseconds(time) : null);

    public static TimeControl? ReadClock(GivenSettings settings, Setting setting) =>
        settings.Read(setting, "must be seconds+increment, such as 10+0.1", given => TimeControl.Parse(given.Text));

    private static ResignRule? ReadResign(GivenSettings settings)
    {
        var standard = ResignRule.Fishtest;
        var numbers = ReadRule(settings, Keys.Resign, [standard.Score, standard.Moves]);
        return numbers is [var score, var moves] ? new ResignRule(score, moves) : null;
    }

    private static DrawRule? ReadDraw(GivenSettings settings)
    {
        var standard = DrawRule.Fishtest;
        var numbers = ReadRule(settings, Keys.Draw, [standard.Score, standard.Moves, standard.FromMove]);
        return numbers is [var score, var moves, var fromMove] ? new DrawRule(score, moves, fromMove) : null;
    }

    /// <summary>A rule's numbers, or none when it is off.</summary>
    private static int[] ReadRule(GivenSettings settings, Setting setting, int[] standard)
    {
        var form = $"must be off, or {setting.Placeholder} such as {string.Join(',', standard)}";
        return settings.Read(setting, form, given => ParseRule(given.Text, standard)) ?? standard;
    }

    private static int[]? ParseRule(string text, int[] standard)
    {
        if (GivenSettings.ParseSwitch(text) is { } isOn)
        {
            return isOn ? standard : [];
        }

        var numbers = text.Split(',')
            .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : -1)
            .ToArray();
        var hasMoves = numbers is [_, > 0, ..];
        var areInRange = numbers.All(number => number is >= 0 and <= LargestInRule);
        return numbers.Length == standard.Length && hasMoves && areInRange ? numbers : null;
    }
}
