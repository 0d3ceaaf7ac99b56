using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>
/// Reads parameters from JSON: a list of objects, or an object by name. Either may be inside weather-factory's state
/// or chess-tuning-tools' settings.
/// </summary>
internal sealed partial class ParameterJson
{
    private const string Example = """{"Name": {"value": 5, "min_value": 0, "max_value": 9, "step": 1}}""";

    private static readonly string[] Lists = ["uci_params", "parameters", "params"];

    private static readonly JsonReaderOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly byte[] _json;
    private readonly Mistakes _mistakes;
    private int _counted;
    private int _line = 1;

    private ParameterJson(byte[] json, Mistakes mistakes)
    {
        _json = json;
        _mistakes = mistakes;
    }

    public static bool Recognises(IReadOnlyList<Line> lines) =>
        lines is [var first, ..] && Opening().IsMatch(first.Text);

    public static List<ParameterRow> Read(IReadOnlyList<Line> lines, Mistakes mistakes)
    {
        // Comment lines come back as empty ones, to keep the line numbers.
        var text = new StringBuilder();
        var number = 1;
        foreach (var line in lines)
        {
            text.Append('\n', line.Number - number).Append(line.Text.Trim());
            number = line.Number;
        }

        // Engines print the members alone, to be pasted between braces.
        var json = Member().IsMatch(lines[0].Text) ? $"{{{text}\n}}" : text.ToString();
        return new ParameterJson(Encoding.UTF8.GetBytes(json), mistakes).Rows();
    }

    /// <summary>Moves to the member that holds the parameters, if this object holds other things too.</summary>
    private static Utf8JsonReader Unwrapped(Utf8JsonReader root)
    {
        var reader = root;
        while (root.TokenType == JsonTokenType.StartObject && reader.Read()
            && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = reader.GetString();
            reader.Read();
            if (reader.TokenType == JsonTokenType.StartArray ? Lists.Contains(key) : key == "parameter_ranges")
            {
                return reader;
            }

            reader.Skip();
        }

        return root;
    }

    private List<ParameterRow> Rows()
    {
        List<ParameterRow> rows = [];
        var root = new Utf8JsonReader(_json, Lenient);
        try
        {
            root.Read();
            var reader = Unwrapped(root);
            if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
            {
                throw _mistakes.Fatal(LineOf(reader), $"this JSON is not an object of parameters; write {Example}");
            }

            while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
            {
                if (rows.Count == ParameterFile.MaxParameters)
                {
                    throw _mistakes.Fatal(LineOf(reader), ParameterFile.TooMany);
                }

                if (Row(ref reader) is { } row)
                {
                    rows.Add(row);
                }
            }

            // Throws if the rest is broken, or if anything follows it.
            root.Skip();
            root.Read();
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var line = e is JsonException { LineNumber: { } fromZero } ? (int)fromZero + 1 : _line;
            _mistakes.Add(line, "the JSON is broken here; check its commas, double quotes and braces, "
                + "and write decimals with a point");
        }

        return rows;
    }

    private ParameterRow? Row(ref Utf8JsonReader reader)
    {
        var row = new ParameterRow(LineOf(reader));
        var isNamed = reader.TokenType == JsonTokenType.PropertyName;
        if (isNamed)
        {
            row[Column.Name] = reader.GetString()!.Trim();
            reader.Read();
        }

        if (reader.TokenType == JsonTokenType.StartObject)
        {
            return ReadMembers(ref reader, row) ? row : null;
        }

        var isScalar = reader.TokenType is not (JsonTokenType.StartArray or JsonTokenType.Null);
        var cell = Cell(ref reader);
        if (isNamed && SearchSpace.TryRead(cell, row))
        {
            return row;
        }

        if (isNamed && isScalar)
        {
            row[Column.Start] = cell;
            return row;
        }

        var what = Mistakes.Quote(isNamed ? row[Column.Name] : cell);
        _mistakes.Add(row.Line, $"{what} is not a parameter; write {Example}");
        return null;
    }

    private bool ReadMembers(ref Utf8JsonReader reader, ParameterRow row)
    {
        var before = _mistakes.Count;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = reader.GetString()!;
            var line = LineOf(reader);
            var name = row[Column.Name] == "" ? "this parameter" : Mistakes.Quote(row[Column.Name]);
            reader.Read();
            var cell = Cell(ref reader);
            switch (Columns.Find(key))
            {
                case null:
                    _mistakes.Add(line, $"unknown key {Mistakes.Quote(key)} in {name}; {Columns.Advice(key)}");
                    break;
                case Column.Ignored or Column.Comment:
                case Column.Name when cell == row[Column.Name]:
                    break;
                case { } column when row[column] != "":
                    _mistakes.Add(line, $"{Mistakes.Quote(key)} gives {name} a second {column.Heading()}; keep one");
                    break;
                case Column.Choices:
                    row[Column.Choices] = SearchSpace.Choices(cell);
                    break;
                case { } column:
                    row[column] = cell;
                    break;
            }
        }

        return _mistakes.Count == before;
    }

    private string Cell(ref Utf8JsonReader reader)
    {
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return reader.TokenType switch
        {
            JsonTokenType.Null => "",
            JsonTokenType.String => reader.GetString()!.Trim(),
            _ => Encoding.UTF8.GetString(_json, start, (int)reader.BytesConsumed - start),
        };
    }

    private int LineOf(in Utf8JsonReader reader)
    {
        var at = (int)reader.TokenStartIndex;
        _line += _json.AsSpan(_counted..at).Count((byte)'\n');
        _counted = at;
        return _line;
    }

    [GeneratedRegex("""^\s*(\{|/\*|\[\s*([{\]]|$)|"[^"]*"\s*:\s*\{)""")]
    private static partial Regex Opening();

    [GeneratedRegex("""^\s*"[^"]*"\s*:""")]
    private static partial Regex Member();
}
