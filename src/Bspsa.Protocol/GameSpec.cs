using Bspsa.Matches.Games;

namespace Bspsa.Protocol;

internal sealed partial class GameSpec
{
    /// <summary>Only these two know that a clock is stored as text.</summary>
    public TimeControl? Clock
    {
        get => field ??= TimeControl.Parse(Tc);
        set
        {
            field = value;
            Tc = $"{value}";
        }
    }

    public TimeControl? BaseClock
    {
        get => field ??= TimeControl.Parse(BaseTc);
        set
        {
            field = value;
            BaseTc = $"{value}";
        }
    }

    public SearchLimit Limit => new(
        Clock,
        HasNodes ? Nodes : null,
        HasDepth ? Depth : null,
        HasMovetimeMs ? TimeSpan.FromMilliseconds(MovetimeMs) : null);

    public GameSpec With(SearchLimit limit)
    {
        var games = new GameSpec(this) { Clock = limit.Clock };
        games.ClearNodes();
        games.ClearDepth();
        games.ClearMovetimeMs();
        Optional.Set(limit.Nodes, nodes => games.Nodes = nodes);
        Optional.Set(limit.Depth, depth => games.Depth = depth);
        Optional.Set(limit.MoveTime, time => games.MovetimeMs = (int)time.TotalMilliseconds);
        return games;
    }

    public GameRules ToRules(TimeSpan timeout, string? pgnEvent) => new(Limit)
    {
        MinusClock = BaseClock,
        Options = Options,
        PlusOptions = PlusOptions,
        MinusOptions = MinusOptions,
        Chess960 = Chess960,
        Restarts = Restarts,
        Resign = Resign is null ? null : new ResignRule(Resign.Score, Resign.Moves),
        Draw = Draw is null ? null : new DrawRule(Draw.Score, Draw.Moves, Draw.FromMove),
        Margin = TimeSpan.FromMilliseconds(MarginMs),
        Timeout = timeout,
        PgnEvent = pgnEvent,
    };
}
