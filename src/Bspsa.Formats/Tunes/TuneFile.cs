using Bspsa.Formats.Text;

namespace Bspsa.Formats.Tunes;

/// <summary>A tune's settings in HOCON. The caller checks the keys and the values.</summary>
internal static class TuneFile
{
    public const int MaxMegabytes = 4;

    public static IReadOnlyList<TuneFileEntry> Read(string path) =>
        Parse(TextFile.ReadAll(path, MaxMegabytes), path, Environment.GetEnvironmentVariable);

    /// <summary>Reads decoded text. Messages call it <paramref name="file"/>.</summary>
    public static IReadOnlyList<TuneFileEntry> Parse(string text, string file, Func<string, string?> environment)
    {
        var mistakes = new Mistakes(file);
        var entries = new HoconParser(new HoconCursor(text), environment, mistakes).Document();
        mistakes.ThrowIfAny();
        return entries;
    }

    /// <summary>The value as a quoted string that reads back unchanged.</summary>
    public static string Quote(string value) => $"\"{string.Concat(value.Select(Escape))}\"";

    private static string Escape(char c) => c switch
    {
        '"' or '\\' => $"\\{c}",
        _ when char.IsControl(c) || c is '\uFEFF' or '\u200B' or '\u00A0' => $"\\u{(int)c:x4}",
        _ => $"{c}",
    };
}
