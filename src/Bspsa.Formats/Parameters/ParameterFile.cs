using Bspsa.Core;

namespace Bspsa.Formats;

/// <summary>Lists of parameters, in our format or another tuner's, recognised by content.</summary>
internal static class ParameterFile
{
    public const int MaxParameters = 100_000;
    public const int MaxMegabytes = 32;
    public const string TooMany = "there are over 100,000 parameters, which is the limit; tune fewer at a time";

    // JSON takes several lines for a parameter.
    private const int MaxLines = 10 * MaxParameters;

    // Room for titles, a header and an engine's other output.
    private const int MaxTableLines = 2 * MaxParameters + 1000;

    public static IReadOnlyList<Parameter> Read(string path) => Parse(TextFile.ReadAll(path, MaxMegabytes), path);

    public static IReadOnlyList<ListedParameter> ReadListed(string path) =>
        ParseListed(TextFile.ReadAll(path, MaxMegabytes), path);

    /// <summary>Reads decoded text. Messages call it <paramref name="file"/>.</summary>
    public static IReadOnlyList<Parameter> Parse(string text, string file) =>
        [.. ParseListed(text, file).Select(listed => listed.Parameter)];

    public static IReadOnlyList<ListedParameter> ParseListed(string text, string file)
    {
        var mistakes = new Mistakes(file);
        var lines = ContentLines(text, mistakes);
        var (rows, separator) =
            ParameterJson.Recognises(lines) ? (ParameterJson.Read(lines, mistakes), default(char?))
            : lines.Count > MaxTableLines ? throw mistakes.Fatal(lines[MaxTableLines].Number, TooMany)
            : ResultLines.Recognises(lines) ? (ResultLines.Read(lines, mistakes), null)
            : ParameterTable.Read(lines, mistakes);
        var parameters = ParameterChecker.Check(rows, separator, mistakes);
        return parameters.Count > 0
            ? [.. parameters.Zip(rows, (parameter, row) => new ListedParameter(parameter, $"{file}:{row.Line}"))]
            : throw mistakes.Fatal(
                lines is [var first, ..] ? first.Number : 1,
                "the file lists no parameters; write the header name,start,min,max and a row for each under it");
    }

    /// <summary>The fishtest lines that a Stockfish TUNE build prints among other text; empty if none.</summary>
    public static IReadOnlyList<Parameter> FromEngineOutput(IEnumerable<string> lines)
    {
        var rows = lines
            .Select((text, index) => (Number: index + 1, Cells: Cells.Split(text, ',')))
            .Where(line => line.Cells.Count == ParameterTable.Fishtest.Count
                && !Numbers.IsNumber(line.Cells[0])
                && !line.Cells[0].StartsWith("info ", StringComparison.Ordinal)
                && line.Cells.Count(Numbers.IsNumber) >= 3)
            .Select(line => ParameterRow.From(line.Number, ParameterTable.Fishtest, line.Cells))
            .Take(MaxParameters + 1);
        return ParameterChecker.Check([.. rows], ',', new Mistakes("engine output"));
    }

    /// <summary>Our CSV, with the optional columns that some parameter uses.</summary>
    public static string Write(IReadOnlyList<Parameter> parameters) => ParameterCsv.Write(parameters, []);

    private static List<Line> ContentLines(string text, Mistakes mistakes)
    {
        List<Line> lines = [];
        var number = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            number++;
            var content = text.AsSpan(range).Trim();
            if (content.IsEmpty || Cells.IsComment(content))
            {
                continue;
            }

            lines.Add(lines.Count < MaxLines ? new Line(number, text[range]) : throw mistakes.Fatal(number, TooMany));
        }

        return lines;
    }
}
