namespace Bspsa.Formats.Exports;

/// <summary>The tool that tuned values are written for.</summary>
internal enum ExportFormat
{
    Fishtest,
    FishtestResults,
    OpenBench,
    OpenBenchResults,
    WeatherFactory,
    Uci,
    Csv,
}

/// <summary>The formats' names on the command line.</summary>
internal static class ExportFormats
{
    /// <summary>In the order of <see cref="ExportFormat"/>.</summary>
    public static IReadOnlyList<string> Names { get; } =
        ["fishtest", "fishtest-results", "openbench", "openbench-results", "weather-factory", "uci", "csv"];

    public static string Name(this ExportFormat format) => Names[(int)format];

    public static bool TryParse(string name, out ExportFormat format)
    {
        var wanted = name.Trim().Replace('_', '-');
        format = Enum.GetValues<ExportFormat>().FirstOrDefault(Matches);
        return Matches(format);

        bool Matches(ExportFormat candidate) => wanted.Equals(candidate.Name(), StringComparison.OrdinalIgnoreCase);
    }
}
