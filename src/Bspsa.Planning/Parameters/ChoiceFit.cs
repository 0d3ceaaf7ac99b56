using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Planning.Parameters;

/// <summary>A check or combo option as an int: its place among the choices.</summary>
internal static class ChoiceFit
{
    private static readonly string[] OfTheGame = ["Ponder", "UCI_Chess960", "UCI_Variant"];

    public static FittedParameter Fit(ListedParameter row, UciOption option)
    {
        if (!row.IsHeld && OfTheGame.Any(option.IsNamed))
        {
            throw row.Mistake("it changes how games are played, so it cannot be tuned; set it with --option");
        }

        if (!row.IsHeld && row.Range is not null && (option.Type == "combo" || row.Range != (0, 1)))
        {
            throw row.Mistake($"it is a {option.Type} option, which has choices and no range; leave min and max empty");
        }

        var start = row.StartText == "" ? DefaultOf(row, option) : Spell(row, option, row.StartText);
        var offered = row.Choices is [] ? option.Alternatives : row.Choices.Select(text => Spell(row, option, text));
        var choices = offered.Distinct().ToList();
        if (!choices.Contains(start))
        {
            throw row.Mistake($"start {Mistakes.Quote(start)} is not among its choices; add it, or start at another");
        }

        var places = row.ToParameter(choices.IndexOf(start), 0, choices.Count - 1, isInteger: true);
        var spec = new ParameterSpec(ParameterSpec.Of(places)) { Choices = { choices } };
        return new FittedParameter(spec, row.IsHeld || choices.Count == 1);
    }

    private static string DefaultOf(ListedParameter row, UciOption option) =>
        EngineOptions.SpellChoice(option, option.Default)
        ?? throw row.Mistake("the engine's default is not one of its choices; give a start in a file");

    private static string Spell(ListedParameter row, UciOption option, string text) =>
        EngineOptions.SpellChoice(option, text)
        ?? throw row.Mistake($"it takes one of {string.Join(", ", option.Alternatives)}; not {Mistakes.Quote(text)}");
}
