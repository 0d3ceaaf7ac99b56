using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Proving;
using Bspsa.Planning.Settings;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Planning.Parameters;

/// <summary>Which parameters are tuned: a file's, the engine's options that match patterns, or its own list.</summary>
internal sealed class ParameterChoice
{
    private readonly EngineDeclaration _engine;
    private readonly IReadOnlyDictionary<string, string> _options;
    private readonly Problems _problems;
    private readonly Remarks _remarks = new();
    private readonly EngineOffer _offer;

    /// <summary><paramref name="options"/> are those that the user has set, and so are not to be tuned.</summary>
    public ParameterChoice(EngineDeclaration engine, IReadOnlyDictionary<string, string> options, Problems problems)
    {
        _engine = engine;
        _options = options;
        _problems = problems;
        _offer = new EngineOffer(engine, options.ContainsKey, _remarks);
    }

    public static ChosenParameters ForJudge(IReadOnlyList<ListedParameter>? rows, Problems problems)
    {
        if (rows is null)
        {
            problems.Add("a judge declares no parameters; list them in a file, and give --params FILE");
            return ChosenParameters.None;
        }

        var remarks = new Remarks();
        var fitted = rows.Select(row => problems.Attempt(() => ParameterFit.ForJudge(row, remarks)));
        return Sort([.. fitted.OfType<FittedParameter>()], remarks, problems);
    }

    /// <summary><paramref name="rows"/> are the parameter file's, if there is one.</summary>
    public ChosenParameters Choose(
        IReadOnlyList<ListedParameter>? rows, IReadOnlyList<Given> patterns, TuneSpec? stored)
    {
        if (stored is { Games: not null, Check: null } && WasBegunWith(stored, rows, patterns))
        {
            new EngineOptions(_engine, _problems).Recheck(_options, stored.Parameters, stored.Name);
            return new ChosenParameters(stored.Parameters, [], []);
        }

        if (_offer.IsEmpty && NamesNoOption(rows, patterns))
        {
            _problems.Add($"{_engine.Name} declares no spin option to tune. {EngineOffer.HowToAddOptions}");
        }

        var chosen = rows?.Select(_offer.Complete) ?? _problems.Attempt(() => FromEngine(patterns)) ?? [];
        var fitted = Fit(chosen, isUsers: rows is not null);
        foreach (var (where, parameter) in fitted)
        {
            RefuseIfSet(parameter, where);
        }

        var parameters = fitted.ConvertAll(entry => entry.Parameter);
        var otherDefaults = rows is null ? [] : NoteOtherDefaults(parameters);
        return Sort(parameters, _remarks, _problems) with { OtherDefaults = otherDefaults };
    }

    /// <summary>For a new parameter file: what the patterns pick, the engine's list, or all that steer play.</summary>
    public (IReadOnlyList<FittedParameter> Parameters, IEnumerable<string> Remarks) Offer(IReadOnlyList<Given> patterns)
    {
        var picked = patterns is [] ? _offer.Listed() : _offer.Matching(patterns);
        var fitted = Fit(picked is [] ? _offer.Everything() : picked, isUsers: false);
        return (fitted.ConvertAll(entry => entry.Parameter), _remarks.Lines);
    }

    /// <summary>Parts the held from the tuned.</summary>
    private static ChosenParameters Sort(List<FittedParameter> fitted, Remarks remarks, Problems problems)
    {
        List<ParameterSpec> tuned = [];
        List<HeldSpec> held = [];
        foreach (var (place, (parameter, isHeld)) in fitted.Index())
        {
            if (isHeld)
            {
                held.Add(new HeldSpec { Parameter = parameter, Place = place });
                remarks.Add(
                    "held on both sides, since its c_end is 0 or its range is one value",
                    parameter.Name,
                    parameter.ToOption().Text(parameter.Start));
            }
            else
            {
                tuned.Add(parameter);
            }
        }

        if (tuned is [] && held is not [])
        {
            problems.Add("every parameter is held; give at least one a range, and a c_end that is not 0");
        }

        return new ChosenParameters(tuned, held, [.. remarks.Lines]);
    }

    /// <summary>An empty file, or a pattern that matches nothing, gets a message of its own.</summary>
    private bool NamesNoOption(IReadOnlyList<ListedParameter>? rows, IReadOnlyList<Given> patterns) => rows switch
    {
        null => patterns is [],
        [] => false,
        _ => rows.All(row => _engine.Find(row.Name) is null),
    };

    private List<ListedParameter> FromEngine(IReadOnlyList<Given> patterns)
    {
        var rows = patterns is [] ? _offer.Listed() : _offer.Matching(patterns);
        if (rows is [])
        {
            throw new InputException(
                "say what to tune: give --params FILE, or --param PATTERN to pick from the engine's options "
                + "(--param '*' picks all)");
        }

        return rows;
    }

    private List<(string Where, FittedParameter Parameter)> Fit(IEnumerable<ListedParameter> rows, bool isUsers)
    {
        var options = new EngineOptions(_engine, _problems);
        var fit = new ParameterFit(_engine, _remarks);
        List<(string, FittedParameter)> fitted = [];
        foreach (var row in rows)
        {
            if (options.Find(row.Name, row.Where) is { } option
                && _problems.Attempt(() => fit.Fit(row, option, isUsers)) is { } parameter)
            {
                fitted.Add((row.Where, parameter));
            }
        }

        return fitted;
    }

    /// <summary>A file that is older than the engine's values would undo them.</summary>
    private Dictionary<string, double> NoteOtherDefaults(List<FittedParameter> parameters)
    {
        Dictionary<string, double> defaults = [];
        foreach (var parameter in parameters.Select(one => one.Spec).Where(one => one.Choices is []))
        {
            var option = _engine.Find(parameter.Name)!;
            var shipped = FittedParameter.ShippedStart(parameter.ToParameter());
            var start = new NewDefault(parameter.ToOption(), shipped, IsWritten: false);
            if (option.DefaultNumber is { } own && !start.IsDefaultOf(option))
            {
                defaults[parameter.Name] = own;
                _remarks.Add(
                    "the start is not the engine's default, so the gain will not be over the engine as it is; "
                    + "the parameter file may be out of date",
                    parameter.Name,
                    $"start {start.Text}, default {option.Default}");
            }
        }

        return defaults;
    }

    private void RefuseIfSet(FittedParameter parameter, string where)
    {
        var name = parameter.Spec.Name;
        var start = parameter.Spec.ToOption().Text(parameter.Spec.Start);
        if (_options.TryGetValue(name, out var set) && !(parameter.IsHeld && set == start))
        {
            var role = parameter.IsHeld ? $"held at {start}" : "tuned";
            _problems.Add($"{where}: '{name}' is both {role} and set by --option; keep one of them");
        }
    }

    /// <summary>
    /// Before there were checks, a row was taken as written and an option as declared. A tune from then goes on with
    /// what it has, if these are the settings that began it.
    /// </summary>
    private bool WasBegunWith(TuneSpec stored, IReadOnlyList<ListedParameter>? rows, IReadOnlyList<Given> patterns)
    {
        static Parameter AsWritten(ListedParameter row) =>
            row.ToParameter(row.Start!.Value, row.Range!.Value.Min, row.Range.Value.Max, row.IsInteger ?? true);
        if (rows is not null)
        {
            return rows.All(row => row is { Start: not null, Range: not null, IsHeld: false })
                && stored.ToParameters().SequenceEqual(rows.Select(AsWritten));
        }

        var picked =
            from option in _engine.Options
            where option is { IsSpin: true, DefaultNumber: not null } && option.Min < option.Max
            where patterns.Any(pattern => option.IsNamed(pattern.Text) || _offer.Matches(pattern.Text, option))
            select option.Name;
        var names = stored.Parameters.Select(parameter => parameter.Name);
        return patterns is [] || picked.SequenceEqual(names, StringComparer.OrdinalIgnoreCase);
    }
}
