using Bspsa.Matches.Uci;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>The engine's options that change how a game must be refereed.</summary>
internal static class GameOptions
{
    /// <summary>As fishtest has it. The engine spends nodes, and pays no heed to the real clock.</summary>
    private const int NodesTimeMarginMs = 10_000;

    private static readonly string[] Standard = ["", "<empty>", "chess", "standard", "normal", "orthodox"];
    private static readonly string[] Shuffled = ["chess960", "fischerandom", "fischerrandom", "frc"];

    /// <summary>Once every option and parameter is in the plan.</summary>
    public static void Apply(GivenSettings settings, PlayPlan play)
    {
        if (play is not { Engine: { } engine, Spec: { Games: { } games } spec })
        {
            return;
        }

        RefuseVariants(settings, engine, games);
        var isShuffled = Values(engine, games, "UCI_Chess960").Contains("true", StringComparer.OrdinalIgnoreCase)
            || Values(engine, games, "UCI_Variant").Intersect(Shuffled, StringComparer.OrdinalIgnoreCase).Any();
        games.Chess960 |= play.Book?.IsChess960 == true || isShuffled;
        if (games.Chess960 && engine.Find("UCI_Chess960") is null)
        {
            var advice = play.Book?.IsChess960 == true
                ? $"give another book than {spec.Book.Path}"
                : "leave out --chess960";
            settings.Complain($"{engine.Name} has no UCI_Chess960 option, so it cannot play Chess960; {advice}");
        }

        var spendsNodes = Values(engine, games, "nodestime").Any(value => UciOption.ParseNumber(value) > 0)
            || spec.Parameters.Any(parameter => engine.Find(parameter.Name)?.IsNamed("nodestime") == true);
        if (spendsNodes && games.Clock is not null && !settings.Has(Keys.TimeMargin))
        {
            games.MarginMs = NodesTimeMarginMs;
        }

        OptionFiles.Record(engine, spec.Program, games, games.PlusOptions);
    }

    public static void RefuseVariants(GivenSettings settings, EngineDeclaration engine, GameSpec games)
    {
        var variants = Values(engine, games, "UCI_Variant");
        foreach (var variant in variants.Except([.. Standard, .. Shuffled], StringComparer.OrdinalIgnoreCase))
        {
            settings.Complain(
                $"UCI_Variant is '{variant}', and bspsa can referee only chess and Chess960; "
                + "give --option UCI_Variant=chess, or have a --judge play the games");
        }
    }

    /// <summary>What each side has for an option, or nothing if the engine lacks it.</summary>
    private static string[] Values(EngineDeclaration engine, GameSpec games, string name) =>
        engine.Find(name) is { } option && games.Options.GetValueOrDefault(option.Name, option.Default) is var both
            ? [.. new[] { games.PlusOptions, games.MinusOptions }
                .Select(own => own.GetValueOrDefault(option.Name, both))]
            : [];
}
