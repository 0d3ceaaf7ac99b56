using Bspsa.Matches.Uci;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>The UCI options that are set, in the engine's spelling. A side's own win over the shared ones.</summary>
internal sealed record SideOptions
{
    private static readonly string[] StandardChess = ["", "<empty>", "chess", "standard", "normal", "orthodox"];
    private static readonly string[] ShuffledChess = ["chess960", "fischerandom", "fischerrandom", "frc"];

    public Dictionary<string, string> Shared { get; init; } = [];

    public Dictionary<string, string> Plus { get; init; } = [];

    public Dictionary<string, string> Minus { get; init; } = [];

    public static SideOptions Of(GameSpec games) => new()
    {
        Shared = new(games.Options),
        Plus = new(games.PlusOptions),
        Minus = new(games.MinusOptions),
    };

    /// <summary>What each side has for an option, or nothing if the engine lacks it.</summary>
    public string[] ValuesOf(EngineDeclaration engine, string name) =>
        engine.Find(name) is { } option ? [ValueOf(option, Plus), ValueOf(option, Minus)] : [];

    public string ValueOf(UciOption option, Dictionary<string, string> own) =>
        own.GetValueOrDefault(option.Name) ?? Shared.GetValueOrDefault(option.Name) ?? option.Default;

    public bool AskForChess960(EngineDeclaration engine) =>
        ValuesOf(engine, "UCI_Chess960").Contains("true", StringComparer.OrdinalIgnoreCase)
        || ValuesOf(engine, "UCI_Variant").Intersect(ShuffledChess, StringComparer.OrdinalIgnoreCase).Any();

    public void RefuseVariants(EngineDeclaration engine, Problems problems)
    {
        var variants = ValuesOf(engine, "UCI_Variant");
        foreach (var variant in variants.Except([.. StandardChess, .. ShuffledChess], StringComparer.OrdinalIgnoreCase))
        {
            problems.Add(
                $"UCI_Variant is '{variant}', and bspsa can referee only chess and Chess960; "
                + "give --option UCI_Variant=chess, or have a --judge play the games");
        }
    }
}
