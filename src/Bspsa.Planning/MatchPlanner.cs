using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Formats.Exports;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>Turns settings into a match between two fixed sets of values.</summary>
internal static class MatchPlanner
{
    public static readonly Setting Plus = new("plus", "NAME=VALUE", "A value for the plus side; repeat for more")
    {
        IsRepeatable = true,
    };
    public static readonly Setting Minus = new("minus", "NAME=VALUE", "A value for the minus side; repeat for more")
    {
        IsRepeatable = true,
    };
    public static readonly Setting PlusParams = new(
        "plus-params", "FILE", "A parameter file or an export, whose start values the plus side takes");
    public static readonly Setting MinusParams = new("minus-params", "FILE", "The same for the minus side");

    public static TunePlan Plan(GivenSettings settings, CancellationToken cancellation)
    {
        var play = PlayPlan.Read(settings, stored: null, cancellation);
        var plus = Assignments(settings, play, PlusParams, Plus);
        var minus = Assignments(settings, play, MinusParams, Minus);
        play.Spec.Name = "match";
        play.Spec.Comparison = new ComparisonSpec();
        if (play.Engine is { } engine)
        {
            var options = new EngineOptions(engine, settings);
            play.Spec.Games.PlusOptions.Add(options.Read(plus));
            play.Spec.Games.MinusOptions.Add(options.Read(minus));
        }
        else if (settings.Has(Keys.Judge))
        {
            SetJudgedValues(settings, play.Spec, plus, minus);
        }

        return play.Complete(settings, cancellation);
    }

    private static Given[] Assignments(GivenSettings settings, PlayPlan play, Setting file, Setting values)
    {
        var listed = settings.Path(file) is { } path ? settings.Attempt(() => ParameterFile.Read(path)) : null;
        var rows = listed?.Select(row => settings.Attempt(
            () => new Given($"{row.Name}={Value(row, play.Engine?.Find(row.Name), play.Spec)}", row.Where, "")));
        return [.. rows?.OfType<Given>() ?? [], .. settings.All(values)];
    }

    /// <summary>A row's start as it would ship. With no option, it is for a judge.</summary>
    private static string Value(ListedParameter row, UciOption? option, TuneSpec spec)
    {
        if (option?.IsChoice == true || row.Start is not { } start)
        {
            return row.StartText != "" ? row.StartText : option?.Default ?? throw row.NoStart();
        }

        var isInteger = row.IsInteger ?? (option is null
            ? row.Range is not null
            : !option.TakesDecimals || !(option.HasDecimals || row.HasDecimals));
        var value = isInteger ? Math.Round(start, MidpointRounding.AwayFromZero) : start;
        if (value != start)
        {
            spec.Notes.Add($"{row.Where}: '{row.Name}' is an int, so {row.StartText} is played as {value}");
        }

        return Numbers.Format(value);
    }

    public static double ShippedStart(Parameter parameter) =>
        parameter.IsInteger
            ? new TunedParameter(parameter, new ParameterFinding(parameter.Start)).Shipped
            : parameter.Start;

    /// <summary>
    /// A judge has no defaults, so each side needs every value: from its flags, or else from --params.
    /// </summary>
    private static void SetJudgedValues(GivenSettings settings, TuneSpec spec, Given[] plus, Given[] minus)
    {
        var starts = ParameterChoice.FromFile(settings)?.ToDictionary(
            row => row.Name,
            row => Numbers.TryParseDecimal(Value(row, null, spec), out var start)
                ? start
                : throw row.NoStart());
        var (plusValues, minusValues) = (Side(settings, starts, plus), Side(settings, starts, minus));
        foreach (var name in plusValues.Keys.Union(minusValues.Keys))
        {
            if (!plusValues.TryGetValue(name, out var plusValue) || !minusValues.TryGetValue(name, out var minusValue))
            {
                settings.Complain(
                    $"'{name}' has a value on one side only; give it with both --plus and --minus, or in --params");
                continue;
            }

            spec.Parameters.Add(
                new ParameterSpec { Name = name, Min = double.MinValue, Max = double.MaxValue, IsFloat = true });
            spec.Comparison.Plus.Add(plusValue);
            spec.Comparison.Minus.Add(minusValue);
        }
    }

    private static Dictionary<string, double> Side(
        GivenSettings settings, Dictionary<string, double>? starts, Given[] assignments)
    {
        var values = new Dictionary<string, double>(starts ?? []);
        foreach (var given in assignments)
        {
            if (given.Text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text]
                || !Numbers.TryParse(text, out var value))
            {
                settings.Complain(given, $"must be NAME=NUMBER, not '{given.Text}'");
            }
            else if (starts?.ContainsKey(name) == false)
            {
                var advice = GivenSettings.Suggest(name, starts.Keys, "see the parameter file");
                settings.Complain($"{given.Where}: there is no parameter '{name}'{advice}");
            }
            else
            {
                values[name] = value;
            }
        }

        return values;
    }
}
