using System.Globalization;
using System.Numerics;
using Bspsa.Formats.Text;
using Bspsa.Formats.Tunes;
using Bspsa.Protocol;

namespace Bspsa.Planning.Settings;

/// <summary>
/// What the user wrote, in flags, a file or a form, and the ways to read it. A bad value reads as absent and is noted,
/// so that all mistakes are reported at once.
/// </summary>
internal sealed class GivenSettings
{
    private readonly Dictionary<Setting, List<Given>> _values = [];

    public IEnumerable<Setting> Present => _values.Keys;

    /// <summary>The tune file that they came from, if any.</summary>
    public string? File { get; private init; }

    public Problems Problems { get; } = new();

    public static GivenSettings FromFile(string path, Setting[] known)
    {
        // As the user wrote it where that works, since messages repeat it.
        var shown = System.IO.Path.Exists(path) ? path : UserPath.Resolve(path, Environment.CurrentDirectory);
        var settings = new GivenSettings { File = shown };
        var directory = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(shown))!;
        foreach (var entry in TuneFile.Read(shown))
        {
            var place = $"{shown}:{entry.Line}: ";
            if (Array.Find(known, setting => setting.Name == entry.Key) is { } setting)
            {
                settings.Add(setting, entry.Values.Select(value => new Given(value, place + entry.Key, directory)));
            }
            else
            {
                var advice = Suggest(entry.Key, known.Select(one => one.Name), "`bspsa tune --help` lists them");
                settings.Complain($"{place}there is no setting '{entry.Key}'{advice}");
            }
        }

        return settings;
    }

    public static GivenSettings FromRecords(IReadOnlyList<SettingRecord> records, IEnumerable<Setting> known)
    {
        var settings = new GivenSettings();
        foreach (var setting in known)
        {
            var its = records.Where(record => record.Name == setting.Name);
            settings.Add(setting, its.Select(record => new Given(record.Text, record.Where, record.Directory)));
        }

        return settings;
    }

    /// <summary>"; did you mean 'X'?", or the other advice when nothing is near.</summary>
    public static string Suggest(string word, IEnumerable<string> candidates, string otherwise) =>
        Spelling.Nearest(word, candidates) is { } nearest ? $"; did you mean '{nearest}'?" : $"; {otherwise}";

    public static bool? ParseSwitch(string text) => text.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => null,
    };

    public IReadOnlyList<SettingRecord> ToRecords(IEnumerable<Setting> kept) =>
    [
        .. from setting in kept
           from given in All(setting)
           select new SettingRecord
           {
               Name = setting.Name,
               Text = given.Text,
               Where = given.Where,
               Directory = given.Directory,
           },
    ];

    public void Add(Setting setting, IEnumerable<Given> values)
    {
        foreach (var value in values)
        {
            // A form sends an empty value to take a setting away.
            if (value.Text != "" && Array.Find(RivalsOf(setting), other => Text(other) != "") is { } rival)
            {
                Complain(value, $"cannot go with {rival.Name}; keep one of them");
            }
            else if (!Has(setting))
            {
                _values[setting] = [value];
            }
            else if (setting.IsRepeatable)
            {
                _values[setting].Add(value);
            }
            else
            {
                Complain(value, "is given more than once; keep one value");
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
            Remove(RivalsOf(setting));
            _values[setting] = setting == Keys.Option ? [.. All(setting), .. values] : values;
        }

        foreach (var problem in flags.Problems.Found)
        {
            Complain(problem);
        }

        return this;
    }

    public void Remove(params Setting[] settings)
    {
        foreach (var setting in settings)
        {
            _values.Remove(setting);
        }
    }

    public bool Has(Setting setting) => _values.ContainsKey(setting);

    /// <summary>Neither it nor an alternative to it is given.</summary>
    public bool HasRoomFor(Setting setting) => !Has(setting) && RivalsOf(setting) is [];

    public IReadOnlyList<Given> All(Setting setting) => _values.GetValueOrDefault(setting) ?? [];

    public Given? One(Setting setting) => _values.GetValueOrDefault(setting)?[0];

    public string? Text(Setting setting) => One(setting)?.Text;

    public string? Path(Setting setting) => Read(setting, "must name a file or folder", given =>
        given.Text.Length == 0 || given.Text.Contains('\0') ? null : UserPath.Resolve(given.Text, given.Directory));

    public bool Switch(Setting setting) => OptionalSwitch(setting) ?? false;

    public bool? OptionalSwitch(Setting setting) =>
        Read(setting, "must be true or false", given => ParseSwitch(given.Text));

    public T? Whole<T>(Setting setting, T min, T max)
        where T : struct, IBinaryInteger<T> =>
        Read<T?>(setting, $"must be a whole number from {min} to {max}, in plain digits", given =>
        {
            var isWhole = T.TryParse(given.Text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value);
            return isWhole && value >= min && value <= max ? value : null;
        });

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

    public void Complain(Given given, string problem) => Problems.Add(given, problem);

    public void Complain(string problem) => Problems.Add(problem);

    /// <summary>Complains of each of these settings that is given.</summary>
    public void Refuse(IEnumerable<Setting> unwanted, string why)
    {
        foreach (var given in unwanted.Select(One).OfType<Given>())
        {
            Complain(given, why);
        }
    }

    public void ThrowIfAnyProblem() => Problems.ThrowIfAny();

    /// <summary>The alternatives to a setting that are given.</summary>
    private Setting[] RivalsOf(Setting setting) =>
        [.. Present.Where(other => other != setting && other.Group is not null && other.Group == setting.Group)];
}
