namespace Bspsa.Matches.Games;

/// <summary>How every game of a tune is played.</summary>
internal sealed record GameRules(SearchLimit Limit)
{
    public static readonly TimeSpan DefaultMargin = TimeSpan.FromMilliseconds(100);
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(60);

    /// <summary>Where it differs from the limit's.</summary>
    public TimeControl? MinusClock { get; init; }

    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> PlusOptions { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> MinusOptions { get; init; } = new Dictionary<string, string>();

    public bool Chess960 { get; init; }

    /// <summary>Whether each set of values gets a new process, for an engine that reads them only once.</summary>
    public bool Restarts { get; init; }

    public ResignRule? Resign { get; init; } = ResignRule.Fishtest;

    public DrawRule? Draw { get; init; } = DrawRule.Fishtest;

    /// <summary>How far a clock may be overstepped without losing.</summary>
    public TimeSpan Margin { get; init; } = DefaultMargin;

    /// <summary>How long an answer may take, where no clock says, before the engine counts as hung.</summary>
    public TimeSpan Timeout { get; init; } = DefaultTimeout;

    /// <summary>The PGN Event tag, or null to write no PGN.</summary>
    public string? PgnEvent { get; init; }

    /// <summary>The same amount of search on a machine that needs <paramref name="factor"/> times as long.</summary>
    public GameRules Scaled(double factor) => this with
    {
        Limit = Limit with { Clock = Limit.Clock?.Scaled(factor), MoveTime = Limit.MoveTime * factor },
        MinusClock = MinusClock?.Scaled(factor),
    };
}
