using System.Globalization;
using Bspsa.Chess;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Games;

/// <summary>Plays one opening twice, with colours swapped, on an engine process for each side.</summary>
internal sealed class EnginePairPlayer(
    Launch launch,
    GameRules rules,
    IReadOnlyList<TunedOption> parameters,
    CancellationToken cancellation,
    Launch? minusLaunch = null) : IPairPlayer
{
    private readonly Contestant _plus = new(Sides.Plus, launch, rules, parameters, cancellation);
    private readonly Contestant _minus = new(Sides.Minus, minusLaunch ?? launch, rules, parameters, cancellation);

    public PairOutcome Play(Pairing pairing)
    {
        _plus.Values = pairing.Plus;
        _minus.Values = pairing.Minus;
        var (first, firstPgn) = PlayGame(pairing, 1, white: _plus, black: _minus);
        var (second, secondPgn) = PlayGame(pairing, 2, white: _minus, black: _plus);
        Fault[] faults = [.. new[] { first.Fault, second.Fault }.OfType<Fault>()];

        // One forfeit each would add up to a draw that says nothing about the values.
        if (faults is [{ Kind: not FaultKind.TimeLoss } one, { Kind: not FaultKind.TimeLoss } other]
            && one.Side != other.Side)
        {
            throw new PairFailedException(other);
        }

        return new PairOutcome(first.WhitePoints - second.WhitePoints, firstPgn + secondPgn, faults)
        {
            IsSplit = first.Result == second.Result && first.Result != GameResult.Draw,
        };
    }

    public void Dispose()
    {
        _plus.Dispose();
        _minus.Dispose();
    }

    private (GameEnd End, string Pgn) PlayGame(Pairing pairing, int round, Contestant white, Contestant black)
    {
        white.EnsureStarted();
        black.EnsureStarted();
        var game = new Game(pairing.Opening ?? throw new ArgumentException("A game needs an opening."), rules.Chess960);
        var referee = new Referee(game, rules, white, black);
        var end = referee.Play();
        if (end.Fault is { Kind: not FaultKind.TimeLoss } fault)
        {
            if (!pairing.Suspects.HasFlag(fault.Side))
            {
                throw new PairFailedException(fault);
            }

            // The other engine too: it may owe us an answer.
            Dispose();
        }

        if (rules.PgnEvent is null)
        {
            return (end, "");
        }

        KeyValuePair<string, string>[] tags =
        [
            new("Event", rules.PgnEvent),
            new("Date", DateTime.UtcNow.ToString("yyyy.MM.dd", CultureInfo.InvariantCulture)),
            new("Round", $"{pairing.Number}.{round}"),
            new("White", white.Name),
            new("Black", black.Name),
            .. white.Clock == black.Clock
                ? new KeyValuePair<string, string>[] { new("TimeControl", white.Clock?.ToString() ?? "-") }
                : [new("WhiteTimeControl", $"{white.Clock}"), new("BlackTimeControl", $"{black.Clock}")],
            new("Termination", end.Termination),
            .. GameRecord.ValueTags(Color.White, white.Assignments),
            .. GameRecord.ValueTags(Color.Black, black.Assignments),
        ];
        return (end, PgnWriter.Write(game, end.Result, tags, end.Reason, referee.Comments));
    }
}
