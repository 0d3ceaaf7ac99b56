using System.IO.Enumeration;
using Bspsa.Core;
using Bspsa.Formats;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Settings;

namespace Bspsa.Planning;

/// <summary>
/// Which parameters are tuned: a file's, the engine's options that match patterns, or a TUNE build's list.
/// </summary>
internal static class ParameterChoice
{
    /// <summary>A parameter file's text, where the file itself is on another machine.</summary>
    public static readonly Setting Inline = new("params-text", "TEXT", "") { Group = Keys.Params.Group };

    public static IReadOnlyList<Parameter> Read(GivenSettings settings, PlayPlan play)
    {
        var rows = FromFile(settings);
        if (play.Engine is not { } engine)
        {
            if (rows is null && settings.Has(Keys.Judge))
            {
                settings.Complain("a judge declares no parameters; list them in a file, and give --params FILE");
            }

            return [.. rows?.Select(row => row.Parameter) ?? []];
        }

        var fixedOptions = play.Spec.Games.Options;
        bool IsFixed(string name) => engine.Find(name) is { } option && fixedOptions.ContainsKey(option.Name);
        rows ??= settings.Attempt(() => FromEngine(settings, engine, IsFixed)) ?? [];
        var check = new EngineOptions(engine, settings);
        foreach (var (parameter, where) in rows)
        {
            check.Check(parameter, where);
            if (IsFixed(parameter.Name))
            {
                settings.Complain($"{where}: '{parameter.Name}' is both tuned and set by --option; keep one of them");
            }
        }

        return [.. rows.Select(row => row.Parameter)];
    }

    /// <summary>Null if no file is named.</summary>
    public static IReadOnlyList<ListedParameter>? FromFile(GivenSettings settings) =>
        settings.One(Inline) is { } sent
            ? settings.Attempt(() => ParameterFile.ParseListed(sent.Text, sent.Where)) ?? []
        : !settings.Has(Keys.Params) ? null
        : settings.Path(Keys.Params) is { } path ? settings.Attempt(() => ParameterFile.ReadListed(path)) ?? []
        : [];

    /// <summary>
    /// For a new parameter file: those that the patterns pick, or a TUNE build's list, or all that steer play.
    /// </summary>
    public static IReadOnlyList<Parameter> Offered(
        GivenSettings settings, EngineDeclaration engine, Func<string, bool> isFixed)
    {
        if (!settings.Has(Keys.Param) && Printed(engine) is [])
        {
            List<Parameter> all =
                [.. Tunable(engine).Where(entry => !entry.Option.IsSetUp).Select(entry => entry.Parameter)];
            return all.Count > 0 ? all : throw new InputException(
                $"{engine.Name} declares no spin option to tune. Have it print one for each constant, such as "
                + "'option name FutilityMargin type spin default 120 min 0 max 240'.");
        }

        return [.. FromEngine(settings, engine, isFixed).Select(listed => listed.Parameter)];
    }

    /// <summary>Every spin option as a parameter, with the step sizes that a TUNE build prints for it.</summary>
    private static IEnumerable<(UciOption Option, Parameter Parameter)> Tunable(EngineDeclaration engine)
    {
        var printed = Printed(engine).ToDictionary(parameter => parameter.Name, StringComparer.OrdinalIgnoreCase);
        foreach (var option in engine.Options)
        {
            if (option is { IsSpin: true, DefaultNumber: { } start, Min: { } min, Max: { } max } && min < max)
            {
                yield return (option, printed.GetValueOrDefault(option.Name)
                    ?? new Parameter(option.Name, Math.Clamp(start, min, max), min, max)
                    {
                        IsInteger = !option.TakesDecimals,
                    });
            }
        }
    }

    /// <summary>A TUNE build's list. A line that names no option is a banner, however many commas it has.</summary>
    private static IReadOnlyList<Parameter> Printed(EngineDeclaration engine) => ParameterFile.FromEngineOutput(
        engine.OtherLines.Where(line => engine.Find(line.Split(',', 2)[0].Trim()) is not null));

    private static List<ListedParameter> FromEngine(
        GivenSettings settings, EngineDeclaration engine, Func<string, bool> isFixed)
    {
        if (!settings.Has(Keys.Param))
        {
            var printed = Printed(engine).Where(parameter => !isFixed(parameter.Name)).ToList();
            if (printed.Count == 0)
            {
                settings.Complain(
                    "say what to tune: give --params FILE, or --param PATTERN to pick from the engine's options");
            }

            return [.. printed.Select(parameter => new ListedParameter(parameter, "the engine's list"))];
        }

        var tunable = Tunable(engine).ToList();
        var picked = new Dictionary<string, string>();
        foreach (var pattern in settings.All(Keys.Param))
        {
            // Hash, Threads and their like are tuned only when named in full.
            var matches = tunable.Select(entry => entry.Option).Where(option => option.IsNamed(pattern.Text)
                || (!option.IsSetUp && !isFixed(option.Name)
                    && FileSystemName.MatchesSimpleExpression(pattern.Text, option.Name)))
                .ToList();
            matches.ForEach(option => picked[option.Name] = pattern.Where);
            if (matches.Count == 0)
            {
                var names = tunable.Select(entry => entry.Option.Name);
                var advice = GivenSettings.Suggest(pattern.Text.Trim('*'), names, "`bspsa init --engine` lists them");
                settings.Complain($"{pattern.Where}: no spin option of {engine.Name} matches '{pattern.Text}'{advice}");
            }
        }

        return [.. tunable.Where(entry => picked.ContainsKey(entry.Option.Name))
            .Select(entry => new ListedParameter(entry.Parameter, picked[entry.Option.Name]))];
    }
}
