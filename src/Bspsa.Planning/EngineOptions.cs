using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Matches;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>
/// Checks what the user set against what the engine declares, since engines ignore bad options in silence.
/// </summary>
internal sealed class EngineOptions(EngineDeclaration engine, GivenSettings settings)
{
    /// <summary>Reads NAME=VALUE settings into the engine's own spelling of both.</summary>
    public Dictionary<string, string> Read(IEnumerable<Given> assignments)
    {
        var options = new Dictionary<string, string>();
        foreach (var given in assignments)
        {
            var parts = given.Text.Split('=', 2, StringSplitOptions.TrimEntries);
            if (Find(parts[0], given.Where) is not { } option)
            {
                continue;
            }

            if (Spell(option, parts.ElementAtOrDefault(1), out var rule) is { } value)
            {
                options[option.Name] = value;
            }
            else
            {
                var wrong = parts.Length == 1 ? "write NAME=VALUE" : $"not '{parts[1].ReplaceLineEndings(" ")}'";
                settings.Complain($"{given.Where}: '{option.Name}' takes {rule}; {wrong}");
            }
        }

        return options;
    }

    /// <summary>Checks a stored spec again, since a rebuilt engine may have lost an option or narrowed it.</summary>
    public static TuneSpec Recheck(EngineDeclaration engine, TuneSpec spec, string where)
    {
        var settings = new GivenSettings();
        var options = new EngineOptions(engine, settings);
        IEnumerable<string> assignments =
        [
            .. spec.Games.Options.Select(option => $"{option.Key}={option.Value}"),
            .. spec.Parameters.SelectMany(parameter => parameter.Choices.Select(text => $"{parameter.Name}={text}")),
        ];
        options.Read(assignments.Select(assignment => new Given(assignment, where, "")));
        foreach (var parameter in spec.Parameters.Where(parameter => parameter.Choices is []))
        {
            if (options.Find(parameter.Name, where) is { } option
                && Misfit(option, parameter.ToParameter()) is { } misfit)
            {
                settings.Complain($"{where}: {misfit}");
            }
        }

        GameOptions.RefuseVariants(settings, engine, spec.Games);
        settings.ThrowIfAnyProblem();
        return spec;
    }

    /// <summary>Null if it is not one of the check's or the combo's.</summary>
    public static string? SpellChoice(UciOption option, string text) => option.Type == "check"
        ? (GivenSettings.ParseSwitch(text) ?? (Numbers.TryParse(text, out var bit) && bit is 0 or 1 ? bit == 1 : null))
            is { } isOn ? option.Alternatives[isOn ? 1 : 0] : null
        : option.Choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase));

    public static string? Misfit(UciOption option, Parameter parameter) => option switch
    {
        { Type: not ("spin" or "string") } =>
            $"'{option.Name}' is a {option.Type} option now, and no longer takes numbers",
        { TakesDecimals: false } when !parameter.IsInteger =>
            $"'{option.Name}' is a spin option, which takes whole numbers; make its type int, or declare it "
            + "as a string",
        _ when parameter.Min < option.Bounds.Min || parameter.Max > option.Bounds.Max =>
            $"the range of '{option.Name}', {parameter.Min} to {parameter.Max}, goes beyond the engine's, "
            + $"{option.Min} to {option.Max}; narrow it",
        _ => null,
    };

    private static string? Spell(UciOption option, string? text, out string rule)
    {
        switch (option.Type)
        {
            case "spin":
                rule = $"a {(option.TakesDecimals ? "" : "whole ")}number from {option.Min} to {option.Max}";
                return Numbers.TryParse(text ?? "", out var number)
                    && number >= option.Bounds.Min && number <= option.Bounds.Max
                    && (option.TakesDecimals || double.IsInteger(number))
                        ? ParameterText.Format(number)
                        : null;
            case "check":
                rule = "true or false";
                return SpellChoice(option, text ?? "");
            case "combo":
                rule = $"one of {string.Join(", ", option.Choices)}";
                return SpellChoice(option, text ?? "");
            case "button":
                rule = "";
                return "";
            default:
                rule = "one line of text";
                return text?.Any(char.IsControl) == false ? text : null;
        }
    }

    public UciOption? Find(string name, string where)
    {
        var option = engine.Find(name);
        if (option is null)
        {
            var names = engine.Options.Select(declared => declared.Name);
            var advice = GivenSettings.Suggest(name, names, "`bspsa init --engine` lists those that can be tuned");
            settings.Complain($"{where}: {engine.Name} has no option '{name}'{advice}");
        }

        return option;
    }
}
