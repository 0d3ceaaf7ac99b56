using Bspsa.Matches.Games;

namespace Bspsa.Protocol;

internal sealed partial class GameSpec
{
    public SearchLimit Limit => new(
        TimeControl.Parse(Tc),
        HasNodes ? Nodes : null,
        HasDepth ? Depth : null,
        HasMovetimeMs ? TimeSpan.FromMilliseconds(MovetimeMs) : null);

    public GameRules ToRules(TimeSpan timeout, string? pgnEvent) => new(Limit)
    {
        MinusClock = TimeControl.Parse(BaseTc),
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
