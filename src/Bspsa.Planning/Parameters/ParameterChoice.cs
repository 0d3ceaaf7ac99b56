using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Parameters;

/// <summary>Which parameters are tuned: a file's, the engine's options that match patterns, or its own list.</summary>
internal static class ParameterChoice
{
    /// <summary>A parameter file's text, where the file itself is on another machine.</summary>
    public static readonly Setting Inline = new("params-text", "TEXT", "") { Group = Keys.Params.Group };

    /// <summary>Fills in the plan's tuned and held parameters, and its notes on them.</summary>
    public static void Read(GivenSettings settings, PlayPlan play, TuneSpec? stored)
    {
        var (rows, remarks, spec) = (FromFile(settings), new Remarks(), play.Spec);
        if (play.Engine is not { } engine)
        {
            if (settings.Has(Keys.Judge))
            {
                ForJudge(settings, spec, rows);
            }

            return;
        }

        var offer = new EngineOffer(engine, spec.Games.Options.ContainsKey, remarks);
        if (stored is { Games: not null, Check: null } && WasBegunWith(stored, settings, rows, offer, engine))
        {
            spec.Parameters.AddRange(stored.Parameters);
            settings.Attempt(() => EngineOptions.Recheck(engine, spec, stored.Name));
            return;
        }

        if (offer.IsEmpty && rows is not []
            && (rows is null ? !settings.Has(Keys.Param) : !rows.Any(row => engine.Find(row.Name) is not null)))
        {
            settings.Complain($"{engine.Name} declares no spin option to tune. {EngineOffer.HowToAddOptions}");
        }

        var chosen = rows?.Select(offer.Complete) ?? settings.Attempt(() => FromEngine(settings, offer)) ?? [];
        var fitted = Fit(settings, engine, chosen, isUsers: rows is not null, remarks);
        foreach (var (where, parameter) in fitted)
        {
            Reconcile(settings, spec.Games, parameter, where);
        }

        Store(settings, spec, fitted.ConvertAll(entry => entry.Parameter), remarks);
    }

    /// <summary>Null if no file is named.</summary>
    public static IReadOnlyList<ListedParameter>? FromFile(GivenSettings settings) =>
        settings.One(Inline) is { } sent ? settings.Attempt(() => ParameterFile.Parse(sent.Text, sent.Where)) ?? []
        : !settings.Has(Keys.Params) ? null
        : settings.Path(Keys.Params) is { } path ? settings.Attempt(() => ParameterFile.Read(path)) ?? []
        : [];

    /// <summary>For a new parameter file: what the patterns pick, the engine's list, or all that steer play.</summary>
    public static IReadOnlyList<FittedParameter> Offered(
        GivenSettings settings, EngineDeclaration engine, Func<string, bool> isFixed, Remarks remarks)
    {
        var offer = new EngineOffer(engine, isFixed, remarks);
        var rows = settings.Has(Keys.Param) ? offer.Matching(settings.All(Keys.Param))
            : offer.Listed() is [_, ..] listed ? listed
            : Everything(offer, engine);
        return Fit(settings, engine, rows, isUsers: false, remarks).ConvertAll(entry => entry.Parameter);
    }

    private static List<ListedParameter> Everything(EngineOffer offer, EngineDeclaration engine)
    {
        try
        {
            return offer.Matching([new Given("*", "init", "")]);
        }
        catch (InputException none)
        {
            var why = none.Message.Contains("is skipped", StringComparison.Ordinal)
                ? $" ({none.Message.Split("; ", 2)[1].Split(". ")[0]})"
                : "";
            throw new InputException(
                $"{engine.Name} declares no spin option to tune{why}. {EngineOffer.HowToAddOptions}");
        }
    }

    private static void ForJudge(GivenSettings settings, TuneSpec spec, IReadOnlyList<ListedParameter>? rows)
    {
        if (rows is null)
        {
            settings.Complain("a judge declares no parameters; list them in a file, and give --params FILE");
        }

        var remarks = new Remarks();
        var fitted = rows?.Select(row => settings.Attempt(() => ParameterFit.ForJudge(row, remarks))) ?? [];
        Store(settings, spec, [.. fitted.OfType<FittedParameter>()], remarks);
    }

    private static List<ListedParameter> FromEngine(GivenSettings settings, EngineOffer offer) =>
        settings.Has(Keys.Param) ? offer.Matching(settings.All(Keys.Param))
        : offer.Listed() is [_, ..] listed ? listed
        : throw new InputException(
            "say what to tune: give --params FILE, or --param PATTERN to pick from the engine's options "
            + "(--param '*' picks all)");

    private static List<(string Where, FittedParameter Parameter)> Fit(
        GivenSettings settings,
        EngineDeclaration engine,
        IEnumerable<ListedParameter> rows,
        bool isUsers,
        Remarks remarks)
    {
        var (options, fit) = (new EngineOptions(engine, settings), new ParameterFit(engine, remarks));
        return
        [
            .. from row in rows
               let option = options.Find(row.Name, row.Where)
               let fitted = option is null ? null : settings.Attempt(() => fit.Fit(row, option, isUsers))
               where fitted is not null
               select (row.Where, fitted),
        ];
    }

    /// <summary>A held parameter becomes an option for both sides.</summary>
    private static void Reconcile(GivenSettings settings, GameSpec games, FittedParameter parameter, string where)
    {
        var (name, text) = (parameter.Spec.Name, parameter.Spec.ToOption().Text(parameter.Spec.Start));
        if (games.Options.TryGetValue(name, out var set) && !(parameter.IsHeld && set == text))
        {
            var role = parameter.IsHeld ? $"held at {text}" : "tuned";
            settings.Complain($"{where}: '{name}' is both {role} and set by --option; keep one of them");
        }
        else if (parameter.IsHeld)
        {
            games.Options[name] = text;
        }
    }

    private static void Store(GivenSettings settings, TuneSpec spec, List<FittedParameter> fitted, Remarks remarks)
    {
        foreach (var (place, (parameter, isHeld)) in fitted.Index())
        {
            if (isHeld)
            {
                spec.Held.Add(new HeldSpec { Parameter = parameter, Place = place });
                remarks.Add(
                    "held on both sides, since its c_end is 0 or its range is one value",
                    parameter.Name,
                    parameter.ToOption().Text(parameter.Start));
            }
            else
            {
                spec.Parameters.Add(parameter);
            }
        }

        if (spec is { Parameters: [], Held: [_, ..] })
        {
            settings.Complain("every parameter is held; give at least one a range, and a c_end that is not 0");
        }

        spec.Notes.AddRange(remarks.Lines);
    }

    /// <summary>
    /// Before there were checks, a row was taken as written and an option as declared. A tune from then goes on with
    /// what it has, if these are the settings that began it.
    /// </summary>
    private static bool WasBegunWith(
        TuneSpec stored,
        GivenSettings settings,
        IReadOnlyList<ListedParameter>? rows,
        EngineOffer offer,
        EngineDeclaration engine)
    {
        if (rows is not null)
        {
            return rows.All(row => row is { Start: not null, Range: not null, IsHeld: false })
                && stored.ToParameters().SequenceEqual(rows.Select(row => row.ToParameter(
                    row.Start!.Value, row.Range!.Value.Min, row.Range.Value.Max, row.IsInteger ?? true)));
        }

        var patterns = settings.All(Keys.Param).Select(pattern => pattern.Text).ToList();
        var picked = engine.Options.Where(option => option is { IsSpin: true, DefaultNumber: not null }
            && option.Min < option.Max
            && patterns.Exists(pattern => option.IsNamed(pattern) || offer.Matches(pattern, option)));
        return patterns is [] || picked.Select(option => option.Name).SequenceEqual(
            stored.Parameters.Select(parameter => parameter.Name), StringComparer.OrdinalIgnoreCase);
    }
}
