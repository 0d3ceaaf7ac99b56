using Bspsa.Matches.Games;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>The rules of a request's games. The book and some of the engine's options change them too.</summary>
internal static class NewGameSpec
{
    /// <summary>As fishtest has it. The engine spends nodes, and pays no heed to the real clock.</summary>
    private const int NodesTimeMarginMs = 10_000;

    public static GameSpec Of(PlayRequest play, Lineup players, Experiment experiment, Problems problems)
    {
        var engine = players.Engine!.Declaration;
        var asked = play.Games;
        var options = experiment.Options;
        var isChess960 = asked.Chess960 || players.Book?.IsChess960 == true || options.AskForChess960(engine);
        options.RefuseVariants(engine, problems);
        if (players.Base is { } other)
        {
            options.RefuseVariants(other.Declaration, problems);
        }

        if (isChess960)
        {
            RequireChess960(play, players, problems);
        }

        var spendsNodes = asked.Limit?.Clock is not null && UsesNodesTime(engine, experiment);
        var games = new GameSpec
        {
            BaseClock = asked.BaseClock,
            Options = { options.Shared },
            PlusOptions = { options.Plus },
            MinusOptions = { options.Minus },
            Chess960 = isChess960,
            MarginMs = asked.MarginMs
                ?? (spendsNodes ? NodesTimeMarginMs : (int)GameRules.DefaultMargin.TotalMilliseconds),
            Resign = asked.Resign is { } resign ? new ResignSpec { Score = resign.Score, Moves = resign.Moves } : null,
            Draw = asked.Draw is { } draw
                ? new DrawSpec { Score = draw.Score, Moves = draw.Moves, FromMove = draw.FromMove }
                : null,
            ReferenceNps = asked.ReferenceNps ?? 0,
        };
        return games.With(asked.Limit ?? new SearchLimit());
    }

    private static void RequireChess960(PlayRequest play, Lineup players, Problems problems)
    {
        const string Lack = "has no UCI_Chess960 option, so it cannot play Chess960";
        var engine = players.Engine!.Declaration;
        if (engine.Find("UCI_Chess960") is null)
        {
            var advice = players.Book?.IsChess960 == true
                ? $"give another book than {play.BookPath}"
                : "leave out --chess960";
            problems.Add($"{engine.Name} {Lack}; {advice}");
        }
        else if (players.Base?.Declaration is { } other && other.Find("UCI_Chess960") is null)
        {
            problems.Add($"the base, {other.Name}, {Lack}");
        }
    }

    private static bool UsesNodesTime(EngineDeclaration engine, Experiment experiment) =>
        experiment.Options.ValuesOf(engine, "nodestime").Any(value => UciOption.ParseNumber(value) > 0)
        || experiment.Parameters.Tuned.Any(parameter => engine.Find(parameter.Name)?.IsNamed("nodestime") == true);
}
