using System.Globalization;
using System.Numerics;
using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Formats.Tunes;
using Bspsa.Protocol;

namespace Bspsa.Planning.Settings;

/// <summary>
/// What the user set. A bad value reads as absent and is noted, so that all mistakes are reported at once.
/// </summary>
internal sealed class GivenSettings
{
    private const int MostProblemsShown = 50;

    private readonly Dictionary<Setting, List<Given>> _values = [];
    private readonly List<string> _problems = [];

    public IEnumerable<Setting> Present => _values.Keys;

    /// <summary>The tune file that they came from, if any.</summary>
    public string? File { get; private init; }

    /// <summary>Hears of each step of planning that takes time, such as a build.</summary>
    public Action<string> OnStep { get; set; } = _ => { };

    /// <summary>Is called before each build, once every mistake that needs no build has been ruled out.</summary>
    public Action OnBuild { get; set; } = () => { };

    /// <summary>What is kept of them. A ref that it has resolved is not resolved again.</summary>
    public TuneRequest Request { get; init; } = new();

    /// <summary>These are a test's base's, whose flags begin with <c>--base-</c>.</summary>
    public bool IsBase { get; init; }

    public static GivenSettings FromFile(string path)
    {
        // As the user wrote it where that works, since messages repeat it.
        path = System.IO.Path.Exists(path) ? path : UserPath.Resolve(path, Environment.CurrentDirectory);
        var settings = new GivenSettings { File = path };
        var directory = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!;
        foreach (var entry in TuneFile.Read(path))
        {
            var place = $"{path}:{entry.Line}: ";
            if (Array.Find(Keys.All, setting => setting.Name == entry.Key) is { } setting)
            {
                settings.Add(setting, entry.Values.Select(value => new Given(value, place + entry.Key, directory)));
            }
            else
            {
                var advice = Suggest(entry.Key, Keys.All.Select(known => known.Name), "`bspsa tune --help` lists them");
                settings.Complain($"{place}there is no setting '{entry.Key}'{advice}");
            }
        }

        return settings;
    }

    public static GivenSettings Of(TuneRequest request, IEnumerable<Setting> known)
    {
        var settings = new GivenSettings { Request = { Source = request.Source, BaseSource = request.BaseSource } };
        foreach (var setting in known)
        {
            var records = request.Settings.Where(record => record.Name == setting.Name);
            settings.Add(setting, records.Select(record => new Given(record.Text, record.Where, record.Directory)));
        }

        return settings;
    }

    /// <summary>Puts those that are <paramref name="kept"/> into <see cref="Request"/>.</summary>
    public void Record(IEnumerable<Setting> kept, bool isTest)
    {
        Request.IsTest = isTest;
        Request.Settings.Clear();
        Request.Settings.Add(kept.SelectMany(All, (setting, given) =>
            new SettingRecord
            {
                Name = setting.Name,
                Text = given.Text,
                Where = given.Where,
                Directory = given.Directory,
            }));
    }

    /// <summary>"; did you mean 'X'?", or the other advice when nothing is near.</summary>
    public static string Suggest(string word, IEnumerable<string> candidates, string otherwise) =>
        Spelling.Nearest(word, candidates) is { } nearest ? $"; did you mean '{nearest}'?" : $"; {otherwise}";

    public void Add(Setting setting, IEnumerable<Given> values)
    {
        foreach (var value in values)
        {
            var rival = _values.Keys.FirstOrDefault(
                other => other != setting && other.Group is not null && other.Group == setting.Group);
            if (rival is not null)
            {
                Complain(value, $"cannot go with {rival.Name}; keep one of them");
            }
            else if (!_values.TryAdd(setting, [value]))
            {
                if (setting.IsRepeatable)
                {
                    _values[setting].Add(value);
                }
                else
                {
                    Complain(value, "is given more than once; keep one value");
                }
            }
        }
    }

    /// <summary>
    /// Lets the flags win. UCI options add up instead, and a later one replaces an earlier of its name.
    /// </summary>
    public GivenSettings OverriddenBy(GivenSettings flags)
    {
        foreach (var (setting, values) in flags._values)
        {
            Remove([.. _values.Keys.Where(other => other.Group is not null && other.Group == setting.Group)]);
            _values[setting] = setting == Keys.Option ? [.. All(setting), .. values] : values;
        }

        _problems.AddRange(flags._problems);
        OnStep = flags.OnStep;
        return this;
    }

    public void Remove(params Setting[] settings) => Array.ForEach(settings, setting => _values.Remove(setting));

    public bool Has(Setting setting) => _values.ContainsKey(setting);

    public IReadOnlyList<Given> All(Setting setting) => _values.GetValueOrDefault(setting) ?? [];

    public Given? One(Setting setting) => _values.GetValueOrDefault(setting)?[0];

    public string? Text(Setting setting) => One(setting)?.Text;

    public string? Path(Setting setting) => Read(setting, "must name a file or folder", given =>
        given.Text.Length == 0 || given.Text.Contains('\0') ? null : UserPath.Resolve(given.Text, given.Directory));

    public bool Switch(Setting setting) =>
        Read(setting, "must be true or false", given => ParseSwitch(given.Text)) ?? false;

    public T? Whole<T>(Setting setting, T min, T max)
        where T : struct, IBinaryInteger<T> =>
        Read<T?>(setting, $"must be a whole number from {min} to {max}, in plain digits", given =>
            T.TryParse(given.Text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) && value >= min
                && value <= max
                ? value
                : null);

    public double? Number(Setting setting, double min, double max) =>
        Read<double?>(setting, $"must be a number from {min} to {max}", given =>
            Numbers.TryParse(given.Text, out var value) && value >= min && value <= max ? value : null);

    public string? Choice(Setting setting, IReadOnlyList<string> choices) =>
        Read(setting, $"must be one of {string.Join(", ", choices)}", given =>
            choices.FirstOrDefault(choice => choice.Equals(given.Text.Trim(), StringComparison.OrdinalIgnoreCase)));

    /// <summary>
    /// Parses a value. Where <paramref name="parse"/> gives null, it notes that the value breaks the rule.
    /// </summary>
    public T? Read<T>(Setting setting, string rule, Func<Given, T?> parse)
    {
        if (One(setting) is not { } given)
        {
            return default;
        }

        var value = parse(given);
        if (value is null)
        {
            Complain(given, $"{rule}, not '{given.Text}'");
        }

        return value;
    }

    /// <summary>Runs a step that may find mistakes, and notes them.</summary>
    public T? Attempt<T>(Func<T> step)
        where T : class?
    {
        try
        {
            return step();
        }
        catch (InputException mistakes)
        {
            _problems.AddRange(mistakes.Problems);
            return null;
        }
    }

    public void Complain(Given given, string problem) => Complain($"{given.Where} {problem}");

    public void Complain(string problem) => _problems.Add(problem);

    public void ThrowIfAnyProblem()
    {
        var problems = _problems.Distinct().ToList();
        InputException.ThrowIfAny(problems.Count <= MostProblemsShown + 1
            ? problems
            : [.. problems.Take(MostProblemsShown), $"and {problems.Count - MostProblemsShown} more"]);
    }

    public static bool? ParseSwitch(string text) => text.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => null,
    };
}
