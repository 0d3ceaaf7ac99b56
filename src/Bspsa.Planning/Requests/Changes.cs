using Bspsa.Matches.Games;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Requests;

internal enum RestartChoice
{
    Auto,
    On,
    Off,
}

/// <summary>The settings that leave an experiment what it is. One that is null has not been given.</summary>
internal sealed record Changes
{
    public static readonly Changes None = new();

    /// <summary>The settings that they are read from.</summary>
    public static readonly Setting[] Settings =
    [
        Keys.Pairs, Keys.Hours, Keys.Priority, Keys.Timeout, Keys.Pgn, Keys.Verify, Keys.AcceptChangedFiles,
        TestKeys.Then, .. Keys.Check,
    ];

    private const int HighestPriority = 1000;
    private const double ShortestTimeoutSeconds = 0.01;
    private const double LongestTimeoutSeconds = 10_000_000;

    public Budget? Budget { get; init; }

    public int? Priority { get; init; }

    /// <summary>For a run on this machine alone.</summary>
    public int? Concurrency { get; init; }

    public double? TimeoutSeconds { get; init; }

    public string? PgnPath { get; init; }

    /// <summary>Only a tune has it.</summary>
    public bool? VerifiesAtEnd { get; init; }

    /// <summary>Only a test has it.</summary>
    public TimeControl? Then { get; init; }

    public bool? SkipsCheck { get; init; }

    public RestartChoice? Restart { get; init; }

    public bool AcceptsChangedFiles { get; init; }

    public static Changes Read(GivenSettings settings) => new()
    {
        Budget = Budget.Read(settings),
        Priority = settings.Whole(Keys.Priority, 1, HighestPriority),
        Concurrency = ReadConcurrency(settings),
        TimeoutSeconds = ReadTimeout(settings),
        PgnPath = settings.Path(Keys.Pgn),
        Then = GameRequest.ReadClock(settings, TestKeys.Then),
        SkipsCheck = settings.OptionalSwitch(Keys.NoCheck),
        Restart = settings.Read(Keys.Restart, "must be auto, on or off", given => ParseRestart(given.Text)),
        AcceptsChangedFiles = settings.Switch(Keys.AcceptChangedFiles),
    };

    public static int? ReadConcurrency(GivenSettings settings) => settings.Whole(Keys.Concurrency, 1, Slots.Most);

    public static double? ReadTimeout(GivenSettings settings) =>
        settings.Number(Keys.Timeout, ShortestTimeoutSeconds, LongestTimeoutSeconds);

    private static RestartChoice? ParseRestart(string text) => GivenSettings.ParseSwitch(text) switch
    {
        true => RestartChoice.On,
        false => RestartChoice.Off,
        _ when text.Trim().Equals("auto", StringComparison.OrdinalIgnoreCase) => RestartChoice.Auto,
        _ => null,
    };
}
