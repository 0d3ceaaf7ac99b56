using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>Two fixed sets of values against each other. An engine gets them as options.</summary>
internal sealed class MatchExperiment(Lineup players, Problems problems)
{
    private readonly List<string> _notes = [];

    public static Experiment Of(MatchRequest request, Lineup players, Problems problems)
    {
        var match = new MatchExperiment(players, problems);
        return players.Engine is null ? match.ForJudge(request) : match.ForEngine(request);
    }

    private static bool IsInteger(ListedParameter row, UciOption? option)
    {
        if (row.IsInteger is { } isInteger)
        {
            return isInteger;
        }

        if (option is null)
        {
            return row.Range is not null;
        }

        return !option.TakesDecimals || !(option.HasDecimals || row.HasDecimals);
    }

    private Experiment ForEngine(MatchRequest request)
    {
        var engine = players.Engine!;
        var options = new EngineOptions(engine.Declaration, problems);
        return new Experiment(new ComparisonSpec())
        {
            Options = new SideOptions
            {
                Shared = options.Read([.. engine.NetworkOption(problems), .. request.Play.Options]),
                Plus = options.Read(Assignments(request.Plus)),
                Minus = options.Read(Assignments(request.Minus)),
            },
            Notes = _notes,
        };
    }

    /// <summary>A judge has no defaults, so each side needs every value: its own, or else the file's start.</summary>
    private Experiment ForJudge(MatchRequest request)
    {
        var plusAssignments = Assignments(request.Plus);
        var minusAssignments = Assignments(request.Minus);
        var starts = players.Rows?.ToDictionary(row => row.Name, StartOf);
        var plus = ValuesOf(plusAssignments, starts);
        var minus = ValuesOf(minusAssignments, starts);
        var names = plus.Keys.Intersect(minus.Keys).ToList();
        foreach (var name in plus.Keys.Union(minus.Keys).Except(names))
        {
            problems.Add(
                $"'{name}' has a value on one side only; give it with both --plus and --minus, or in --params");
        }

        var comparison = new ComparisonSpec
        {
            Plus = { names.Select(name => plus[name]) },
            Minus = { names.Select(name => minus[name]) },
        };
        var parameters = names.ConvertAll(
            name => new ParameterSpec { Name = name, Min = double.MinValue, Max = double.MaxValue, IsFloat = true });
        return new Experiment(comparison) { Parameters = new ChosenParameters(parameters, [], []), Notes = _notes };
    }

    private List<Given> Assignments(SideValues side)
    {
        var rows = side.File is { } path ? problems.Attempt(() => ParameterFile.Read(path)) : null;
        var listed = (rows ?? []).Select(row => problems.Attempt(() => AssignmentOf(row)));
        return [.. listed.OfType<Given>(), .. side.Assignments];
    }

    private Given AssignmentOf(ListedParameter row) =>
        new($"{row.Name}={ShippedText(row, players.Engine?.Declaration.Find(row.Name))}", row.Where, "");

    private double StartOf(ListedParameter row) =>
        Numbers.TryParseDecimal(ShippedText(row, option: null), out var start) ? start : throw row.NoStart();

    /// <summary>A row's start as it would ship. With no option, it is for a judge.</summary>
    private string ShippedText(ListedParameter row, UciOption? option)
    {
        if (option?.IsChoice == true || row.Start is not { } start)
        {
            return row.StartText != "" ? row.StartText : option?.Default ?? throw row.NoStart();
        }

        var value = IsInteger(row, option) ? Math.Round(start, MidpointRounding.AwayFromZero) : start;
        if (value != start)
        {
            _notes.Add($"{row.Where}: '{row.Name}' is an int, so {row.StartText} is played as {value}");
        }

        return Numbers.Format(value);
    }

    private Dictionary<string, double> ValuesOf(List<Given> assignments, Dictionary<string, double>? starts)
    {
        var values = new Dictionary<string, double>(starts ?? []);
        foreach (var given in assignments)
        {
            if (given.Text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text]
                || !Numbers.TryParse(text, out var value))
            {
                problems.Add(given, $"must be NAME=NUMBER, not '{given.Text}'");
            }
            else if (starts?.ContainsKey(name) == false)
            {
                var advice = GivenSettings.Suggest(name, starts.Keys, "see the parameter file");
                problems.Add($"{given.Where}: there is no parameter '{name}'{advice}");
            }
            else
            {
                values[name] = value;
            }
        }

        return values;
    }
}
