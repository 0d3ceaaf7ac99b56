using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Matches;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>
/// Checks what the user set against what the engine declares, since engines ignore bad options in silence.
/// </summary>
internal sealed class EngineOptions(EngineDeclaration engine, Problems problems)
{
    /// <summary>Null if it is not one of the check's or the combo's.</summary>
    public static string? SpellChoice(UciOption option, string text)
    {
        if (option.Type != "check")
        {
            return option.Choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase));
        }

        var isOn = GivenSettings.ParseSwitch(text);
        if (isOn is null && Numbers.TryParse(text, out var bit) && bit is 0 or 1)
        {
            isOn = bit == 1;
        }

        return isOn is null ? null : option.Alternatives[isOn.Value ? 1 : 0];
    }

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

            var text = parts.ElementAtOrDefault(1);
            if (Spell(option, text) is { } value)
            {
                options[option.Name] = value;
            }
            else
            {
                var wrong = text is null ? "write NAME=VALUE" : $"not '{text.ReplaceLineEndings(" ")}'";
                problems.Add($"{given.Where}: '{option.Name}' takes {RuleOf(option)}; {wrong}");
            }
        }

        return options;
    }

    /// <summary>Checks what is stored again, since a rebuilt engine may have lost an option or narrowed it.</summary>
    public void Recheck(
        IReadOnlyDictionary<string, string> options, IReadOnlyList<ParameterSpec> parameters, string tune)
    {
        IEnumerable<string> assignments =
        [
            .. options.Select(option => $"{option.Key}={option.Value}"),
            .. parameters.SelectMany(parameter => parameter.Choices.Select(text => $"{parameter.Name}={text}")),
        ];
        Read(assignments.Select(assignment => new Given(assignment, tune, "")));
        foreach (var parameter in parameters.Where(parameter => parameter is { Choices: [], IsNumber: false }))
        {
            if (Find(parameter.Name, tune) is { } option && Misfit(option, parameter.ToParameter()) is { } misfit)
            {
                problems.Add($"{tune}: {misfit}");
            }
        }
    }

    public UciOption? Find(string name, string where)
    {
        var option = engine.Find(name);
        if (option is null)
        {
            var names = engine.Options.Select(declared => declared.Name);
            var advice = GivenSettings.Suggest(name, names, "`bspsa init --engine` lists those that can be tuned");
            problems.Add($"{where}: {engine.Name} has no option '{name}'{advice}");
        }

        return option;
    }

    /// <summary>Null if the option does not take it.</summary>
    private static string? Spell(UciOption option, string? text) => option.Type switch
    {
        "spin" => SpellNumber(option, text ?? ""),
        "check" or "combo" => SpellChoice(option, text ?? ""),
        "button" => "",
        _ => text?.Any(char.IsControl) == false ? text : null,
    };

    private static string? SpellNumber(UciOption option, string text)
    {
        if (!Numbers.TryParse(text, out var number))
        {
            return null;
        }

        var isInRange = number >= option.Bounds.Min && number <= option.Bounds.Max;
        return isInRange && (option.TakesDecimals || double.IsInteger(number)) ? ParameterText.Format(number) : null;
    }

    private static string RuleOf(UciOption option) => option.Type switch
    {
        "spin" => $"a {(option.TakesDecimals ? "" : "whole ")}number from {option.Min} to {option.Max}",
        "check" => "true or false",
        "combo" => $"one of {string.Join(", ", option.Choices)}",
        _ => "one line of text",
    };
}
