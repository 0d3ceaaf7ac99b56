using System.Globalization;
using Bspsa.Matches.Games;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>Reads the search limit and the adjudication rules.</summary>
internal static class GameSettings
{
    public static readonly Setting[] Limits = [Keys.Tc, Keys.Nodes, Keys.Depth, Keys.MoveTime];

    /// <summary>The settings that mean nothing to a judge.</summary>
    public static readonly Setting[] ForEnginesOnly =
    [
        .. Limits, Keys.EngineArg, Keys.Option, Keys.Param, Keys.Book, Keys.Pgn, Keys.Chess960, Keys.Resign, Keys.Draw,
        Keys.TimeMargin, Keys.Restart, Keys.Network, Keys.ReferenceNps, Keys.Plies, .. Keys.Building,
    ];

    public static GameSpec Read(GivenSettings settings)
    {
        if (!Limits.Any(settings.Has))
        {
            settings.Complain(
                "say how long the engine may think: give --tc 10+0.1, --nodes N, --depth N or --movetime MS");
        }

        var (resign, draw) = (ResignRule.Fishtest, DrawRule.Fishtest);
        var games = new GameSpec
        {
            Clock = Clock(settings, Keys.Tc),
            Chess960 = settings.Switch(Keys.Chess960),
            MarginMs = settings.Whole(Keys.TimeMargin, 0, 3_600_000) ?? (int)GameRules.DefaultMargin.TotalMilliseconds,
            Resign = Rule(settings, Keys.Resign, [resign.Score, resign.Moves]) is [var losing, var losingMoves]
                ? new ResignSpec { Score = losing, Moves = losingMoves }
                : null,
            Draw = Rule(settings, Keys.Draw, [draw.Score, draw.Moves, draw.FromMove])
                is [var level, var levelMoves, var from]
                ? new DrawSpec { Score = level, Moves = levelMoves, FromMove = from }
                : null,
        };
        Optional.Set(settings.Whole(Keys.Nodes, 1, 1L << 50), nodes => games.Nodes = nodes);
        Optional.Set(settings.Whole(Keys.Depth, 1, 1000), depth => games.Depth = depth);
        Optional.Set(settings.Whole(Keys.MoveTime, 1, 86_400_000), time => games.MovetimeMs = time);
        games.ReferenceNps = settings.Whole(Keys.ReferenceNps, 1, 1L << 50) ?? 0;
        return games;
    }

    public static TimeControl? Clock(GivenSettings settings, Setting setting) =>
        settings.Read(setting, "must be seconds+increment, such as 10+0.1", given => TimeControl.Parse(given.Text));

    /// <summary>A rule's numbers, or none when it is off.</summary>
    private static int[] Rule(GivenSettings settings, Setting setting, int[] standard) =>
        settings.Read(setting, $"must be off, or {setting.Placeholder} such as {string.Join(',', standard)}", given =>
        {
            var numbers = given.Text.Split(',')
                .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : -1)
                .ToArray();
            var isSound = numbers.Length == standard.Length && numbers[1] > 0
                && numbers.All(number => number is >= 0 and <= 1_000_000);
            return GivenSettings.ParseSwitch(given.Text) is { } isOn ? isOn ? standard : []
                : isSound ? numbers
                : null;
        }) ?? standard;
}
