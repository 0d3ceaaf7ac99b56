using System.IO.Enumeration;
using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Parameters;

/// <summary>The parameters that an engine itself offers: in a list that it prints, and as options.</summary>
internal sealed class EngineOffer
{
    public const string HowToAddOptions = "Have it print one for each constant, such as 'option name FutilityMargin "
        + "type spin default 120 min 0 max 240'. `bspsa init --snippet c|cpp|rust|csharp` prints a file that does so; "
        + "if its tuning build needs a flag, give that with --define";

    private readonly EngineDeclaration _engine;
    private readonly Func<string, bool> _isFixed;
    private readonly Remarks _remarks;
    private readonly OrderedDictionary<string, ListedParameter> _printed = new(StringComparer.OrdinalIgnoreCase);
    private readonly PrintedList _list;

    /// <summary><paramref name="isFixed"/> says whether the user has set the option of that name.</summary>
    public EngineOffer(EngineDeclaration engine, Func<string, bool> isFixed, Remarks remarks)
    {
        _engine = engine;
        _isFixed = isFixed;
        _remarks = remarks;
        _list = PrintedList.Read(engine.OtherLines);

        // A line that names no option is a banner, however many commas it has.
        var rows = _list.Rows.Where(row => engine.Find(row.Name) is { Type: not "button" }).ToList();
        var hasRanges = rows.Exists(row => row.Range is not null);
        foreach (var row in rows.Where(row => hasRanges ? row.Range is not null : IsNumeric(engine.Find(row.Name)!)))
        {
            _printed[row.Name] = row;
        }
    }

    /// <summary>Whether no option of its own looks like a constant of its play.</summary>
    public bool IsEmpty => _printed.Count == 0
        && !_engine.Options.Any(option => IsNumeric(option) && option is { IsSetUp: false, IsFeature: false });

    /// <summary>Its printed list, less what sets the engine up. Empty if it prints none.</summary>
    public List<ListedParameter> Listed()
    {
        List<ListedParameter> rows = [];
        foreach (var row in _printed.Values)
        {
            var option = _engine.Find(row.Name)!;
            if (_isFixed(option.Name) || option.IsSetUp)
            {
                var why = option.IsSetUp ? "it sets the engine up" : "--option sets it";
                _remarks.Add($"in the engine's list, but not tuned, because {why}", option.Name);
            }
            else
            {
                rows.Add(row);
            }
        }

        foreach (var (name, why) in _list.Unreadable)
        {
            if (_engine.Find(name) is { IsSetUp: false } option && IsNumeric(option) && !_isFixed(option.Name))
            {
                _remarks.Add("its row in the engine's list cannot be used, so its option is gone by", option.Name, why);
                rows.Add(new ListedParameter(option.Name, PrintedList.Source));
            }
        }

        // Rows with a step are too regular to be a banner.
        foreach (var row in _list.Rows.Where(row => row.CEnd is not null && _engine.Find(row.Name) is null))
        {
            _remarks.Add("in the engine's list, but not tuned, because the engine has no such option", row.Name);
        }

        return rows;
    }

    /// <summary>The options that the patterns match, in the engine's order.</summary>
    /// <exception cref="InputException">A pattern matches nothing.</exception>
    public List<ListedParameter> Matching(IEnumerable<Given> patterns)
    {
        Dictionary<string, string> picked = [];
        Dictionary<string, string> skipped = [];
        List<string> problems = [];
        foreach (var pattern in patterns)
        {
            var matches = _engine.Find(pattern.Text) is { } named ? [named] : Pick(pattern.Text, skipped);
            foreach (var option in matches)
            {
                picked[option.Name] = pattern.Where;
            }

            if (matches is [])
            {
                problems.Add($"{pattern.Where}: {NoMatch(pattern.Text)}");
            }
        }

        InputException.ThrowIfAny(problems);
        foreach (var (name, why) in skipped.Where(entry => !picked.ContainsKey(entry.Key)))
        {
            _remarks.Add($"skipped by the pattern, because {why}", name);
        }

        return
        [
            .. _engine.Options.Where(option => picked.ContainsKey(option.Name)).Select(option =>
                (_printed.GetValueOrDefault(option.Name) ?? new ListedParameter(option.Name, ""))
                    with { Where = picked[option.Name] }),
        ];
    }

    /// <summary>Every option that looks like a constant of its play.</summary>
    /// <exception cref="InputException">It has none.</exception>
    public List<ListedParameter> Everything()
    {
        const string Any = "*";
        if (Pick(Any, skipped: []) is not [])
        {
            return Matching([new Given(Any, "init", "")]);
        }

        var why = NearMiss(Any) is { } miss ? $" ({miss})" : "";
        throw new InputException($"{_engine.Name} declares no spin option to tune{why}. {HowToAddOptions}");
    }

    /// <summary>A user's row that gives no range, such as a result, with what the engine's list says of it.</summary>
    public ListedParameter Complete(ListedParameter row)
    {
        if (row.Range is not null || _printed.GetValueOrDefault(row.Name) is not { Range: var (min, max) } listed
            || _engine.Find(row.Name) is not { IsChoice: false } option)
        {
            return row;
        }

        var start = row.Start ?? listed.Start ?? min;
        var isSound = option.Bounds.Min <= min && min <= start && start <= max && max <= option.Bounds.Max
            && !WorkingRange.IsPlaceholder(start, min, max, listed.IsInteger != false);
        return row with
        {
            IsInteger = row.IsInteger ?? (option.TakesDecimals ? listed.IsInteger : null),
            Range = isSound ? listed.Range : null,
            CEnd = row.CEnd ?? (isSound ? listed.CEnd : null),
        };
    }

    /// <summary>Whether a pattern other than its own name could pick it.</summary>
    public bool Matches(string pattern, UciOption option) => !option.IsSetUp && !_isFixed(option.Name)
        && FileSystemName.MatchesSimpleExpression(pattern, option.Name);

    private static bool IsNumeric(UciOption option) =>
        option is { Type: "spin" or "string", DefaultNumber: not null };

    private List<UciOption> Pick(string pattern, Dictionary<string, string> skipped)
    {
        var matches = _engine.Options.Where(option => Matches(pattern, option)).ToList();
        var numbers = matches.FindAll(option => _printed.ContainsKey(option.Name) || IsNumeric(option));
        var constants = numbers.FindAll(option => _printed.ContainsKey(option.Name) || !option.IsFeature);
        var picked = constants is [] ? numbers : constants;
        foreach (var option in matches.Except(picked))
        {
            if (WhySkipped(option) is { } why)
            {
                skipped[option.Name] = why;
            }
        }

        return picked;
    }

    /// <summary>Null for what nobody would take for a parameter, such as a path or a button.</summary>
    private static string? WhySkipped(UciOption option) => option switch
    {
        _ when IsNumeric(option) => "it looks like a feature, and not a constant; name it in full to tune it",
        { IsFeature: true } => null,
        { IsChoice: true } => "it is a choice; name it in full to tune it",
        { IsSpin: true } or { Type: "string", Default: "" } => "it has no default; give its start in a parameter file",
        _ => null,
    };

    /// <summary>Why an option that the pattern matches is not picked, or null if it matches none such.</summary>
    private string? NearMiss(string pattern)
    {
        var near = _engine.Options.FirstOrDefault(option => Matches(pattern, option) && WhySkipped(option) is not null);
        return near is null ? null : $"'{near.Name}' is skipped, because {WhySkipped(near)}";
    }

    private string NoMatch(string pattern)
    {
        var numbers = _engine.Options.Where(IsNumeric).Select(option => option.Name);
        var advice = NearMiss(pattern) is { } miss
            ? $"; {miss}"
            : GivenSettings.Suggest(pattern.Trim('*'), numbers, "`bspsa init --engine` lists them");
        var howToAdd = IsEmpty ? $". {HowToAddOptions}" : "";
        return $"no numeric option of {_engine.Name} matches '{pattern}'{advice}{howToAdd}";
    }
}
