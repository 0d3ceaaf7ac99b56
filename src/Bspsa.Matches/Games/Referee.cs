using Bspsa.Chess;
using Bspsa.Chess.Rules;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Games;

/// <summary>Runs one game between two started engines. An engine that fails forfeits it.</summary>
internal sealed class Referee(Game game, GameRules rules, Contestant white, Contestant black)
{
    /// <summary>An engine that answers this soon after its flag fell was slow; after that, it has hung.</summary>
    private static readonly TimeSpan LateAnswer = TimeSpan.FromSeconds(5);

    private readonly SearchRequest _request = new(game, rules.Limit);
    private readonly Adjudicator _adjudicator = new(rules.Resign, rules.Draw);
    private readonly Clock? _whiteClock = white.Clock is { } control ? new Clock(control, rules.Margin) : null;
    private readonly Clock? _blackClock = black.Clock is { } control ? new Clock(control, rules.Margin) : null;
    private Color _awaited;

    /// <summary>A PGN comment for each move after the opening, if the rules ask for PGN.</summary>
    public List<string> Comments { get; } = [];

    private Contestant Awaited => _awaited == Color.White ? white : black;

    public GameEnd Play()
    {
        try
        {
            ForBothSides(contestant => contestant.BeginGame());
            ForBothSides(contestant => contestant.Engine.AwaitReady());
            while (true)
            {
                if ((GameEnd.ByRules(game) ?? PlayMove()) is { } end)
                {
                    return end;
                }
            }
        }
        catch (ChildFaultException fault)
        {
            var end = GameEnd.Forfeit(_awaited, Awaited.Blame(fault, _request.Position));
            var isDrawn = fault.Kind == FaultKind.TimeLoss && game.HasBareKing(_awaited ^ Color.Black);
            return isDrawn ? end with { Result = GameResult.Draw, Reason = $"{end.Reason}, against a bare king" } : end;
        }
    }

    private void ForBothSides(Action<Contestant> action)
    {
        _awaited = Color.White;
        action(white);
        _awaited = Color.Black;
        action(black);
    }

    private GameEnd? PlayMove()
    {
        _awaited = game.SideToMove;
        var engine = Awaited.Engine;
        var clock = _awaited == Color.White ? _whiteClock : _blackClock;
        var patience = clock is null
            ? rules.Timeout + (rules.Limit.MoveTime ?? TimeSpan.Zero)
            : clock.Left + rules.Margin + (rules.Timeout < LateAnswer ? rules.Timeout : LateAnswer);
        var move = engine.Search(_request.Next(_whiteClock, _blackClock), patience, out var info, out var elapsed);
        if (clock?.TryCharge(elapsed) == false)
        {
            throw engine.Fault(
                FaultKind.TimeLoss,
                $"lost on time: it took {elapsed.TotalMilliseconds:0} ms "
                + $"with {clock.Left.TotalMilliseconds:0} ms left");
        }

        if (!game.TryPlay(move))
        {
            throw engine.Fault(FaultKind.IllegalMove, $"played the illegal move '{OutputTail.Excerpt(move)}'");
        }

        if (rules.PgnEvent is not null)
        {
            Comments.Add(GameRecord.Comment(info, elapsed));
        }

        return game.Ending == Ending.None
            && _adjudicator.After(_awaited, info.Score, game.FullMoveNumber, game.HalfMoveClock) is { } result
                ? GameEnd.Adjudicated(result, _awaited)
                : null;
    }
}
