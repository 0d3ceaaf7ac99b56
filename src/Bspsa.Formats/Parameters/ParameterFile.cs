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
        var (rows, separator) =
            ParameterJson.Recognises(lines) ? (ParameterJson.Read(lines, mistakes), default(char?))
            : lines.Count > MaxTableLines ? throw mistakes.Fatal(lines[MaxTableLines].Number, TooMany)
            : ClopLines.Recognises(lines) ? (ClopLines.Read(lines, mistakes), null)
            : ResultLines.Recognises(lines) ? (ResultLines.Read(lines, mistakes), null)
            : ParameterTable.Read(lines, mistakes);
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

    private static bool IsContent(Line line) =>
        !Cells.IsComment(line.Text.AsSpan().TrimStart()) && !Decoration().IsMatch(line.Text);

    private static List<Line> NumberedLines(string text, Mistakes mistakes)
    {
        List<Line> lines = [];
        var number = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            number++;
            if (!text.AsSpan(range).IsWhiteSpace())
            {
                lines.Add(
                    lines.Count < MaxLines ? new Line(number, text[range]) : throw mistakes.Fatal(number, TooMany));
            }
        }

        return lines;
    }

    /// <summary>The rule under a Markdown table's header, and the line that fishtest puts above its results.</summary>
    [GeneratedRegex(@"^(?>[\s|:]*)---[\s|:-]*$|^[\s""]*iter:\s*[0-9]+[,;]\s*A:")]
    private static partial Regex Decoration();
}
