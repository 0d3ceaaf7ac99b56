using System.Text.RegularExpressions;
using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>Lists of parameters, in our format or another tuner's, recognised by content.</summary>
internal static partial class ParameterFile
{
    public const int MaxParameters = 100_000;
    public const int MaxMegabytes = 32;
    public const string TooMany = "there are over 100,000 parameters, which is the limit; tune fewer at a time";

    // JSON takes several lines for a parameter.
    private const int MaxLines = 10 * MaxParameters;

    // Room for titles, a header and an engine's other output.
    private const int MaxTableLines = 2 * MaxParameters + 1000;

    public static IReadOnlyList<ListedParameter> Read(string path) => Parse(TextFile.ReadAll(path, MaxMegabytes), path);

    /// <summary>Reads decoded text. Messages call it <paramref name="file"/>.</summary>
    public static IReadOnlyList<ListedParameter> Parse(string text, string file)
    {
        var mistakes = new Mistakes(file);
        var lines = CodeFences.Unwrap(NumberedLines(text, mistakes)).FindAll(IsContent);
        var (rows, separator) = ReadRows(lines, mistakes);
        return ParameterChecker.Check(rows, separator, mistakes) is [_, ..] parameters
            ? parameters
            : throw mistakes.Fatal(
                lines is [var first, ..] ? first.Number : 1,
                "the file lists no parameters; write the header name,start,min,max and a row for each under it");
    }

    /// <summary>Our CSV, with the optional columns that some parameter uses.</summary>
    public static string Write(IReadOnlyList<ListedParameter> parameters) => ParameterCsv.Write(parameters, []);

    public static string Write(IEnumerable<Parameter> parameters) =>
        Write([.. parameters.Select(parameter => ListedParameter.Of(parameter, [], isHeld: false))]);

    /// <summary>Only a table has a separator.</summary>
    private static (List<ParameterRow> Rows, char? Separator) ReadRows(List<Line> lines, Mistakes mistakes)
    {
        if (ParameterJson.Recognises(lines))
        {
            return (ParameterJson.Read(lines, mistakes), null);
        }

        if (lines.Count > MaxTableLines)
        {
            throw mistakes.Fatal(lines[MaxTableLines].Number, TooMany);
        }

        if (ClopLines.Recognises(lines))
        {
            return (ClopLines.Read(lines, mistakes), null);
        }

        if (ResultLines.Recognises(lines))
        {
            return (ResultLines.Read(lines, mistakes), null);
        }

        return ParameterTable.Read(lines, mistakes);
    }

    private static bool IsContent(Line line) =>
        !Cells.IsComment(line.Text.AsSpan().TrimStart()) && !Decoration().IsMatch(line.Text);

    private static List<Line> NumberedLines(string text, Mistakes mistakes)
    {
        List<Line> lines = [];
        var number = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            number++;
            if (text.AsSpan(range).IsWhiteSpace())
            {
                continue;
            }

            if (lines.Count == MaxLines)
            {
                throw mistakes.Fatal(number, TooMany);
            }

            lines.Add(new Line(number, text[range]));
        }

        return lines;
    }

    /// <summary>The rule under a Markdown table's header, and the line that fishtest puts above its results.</summary>
    [GeneratedRegex(@"^(?>[\s|:]*)---[\s|:-]*$|^[\s""]*iter:\s*[0-9]+[,;]\s*A:")]
    private static partial Regex Decoration();
}
