using System.Text;
using System.Text.Json;

namespace Bspsa.Formats;

/// <summary>Reads weather-factory's JSON: name → {value, min_value, max_value, step}.</summary>
internal sealed class ParameterJson
{
    private const string Example = """{"Name": {"value": 5, "min_value": 0, "max_value": 9, "step": 1}}""";

    private static readonly JsonReaderOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly byte[] _json;
    private readonly Mistakes _mistakes;
    private int _counted;
    private int _line = 1;

    private ParameterJson(byte[] json, Mistakes mistakes) => (_json, _mistakes) = (json, mistakes);

    public static bool Recognises(IReadOnlyList<Line> lines) =>
        lines is [var first, ..] && first.Text.AsSpan().Trim() is ['{', ..] or ['/', '*', ..] or "[" or ['[', '{', ..];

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

        return new ParameterJson(Encoding.UTF8.GetBytes(text.ToString()), mistakes).Rows();
    }

    private List<ParameterRow> Rows()
    {
        List<ParameterRow> rows = [];
        var reader = new Utf8JsonReader(_json, Lenient);
        try
        {
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
            {
                throw _mistakes.Fatal(LineOf(reader), $"this JSON is not an object of parameters; write {Example}");
            }

            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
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

            // Throws if anything follows the closing brace.
            reader.Read();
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
        var row = new ParameterRow(LineOf(reader)) { [Column.Name] = reader.GetString()!.Trim() };
        var name = Mistakes.Quote(row[Column.Name]);
        var before = _mistakes.Count;
        reader.Read();
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            _mistakes.Add(row.Line, $"{name} is not a parameter; write {Example}");
            reader.Skip();
            return null;
        }

        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var (key, line) = (reader.GetString()!, LineOf(reader));
            var cell = Cell(ref reader);
            switch (Columns.Find(key))
            {
                case null:
                    _mistakes.Add(line, $"unknown key {Mistakes.Quote(key)} in {name}; {Columns.Advice(key)}");
                    break;
                case Column.Ignored:
                case Column.Name when cell == row[Column.Name]:
                    break;
                case { } column when row[column] != "":
                    _mistakes.Add(line, $"{Mistakes.Quote(key)} gives {name} a second {column.Heading()}; keep one");
                    break;
                case { } column:
                    row[column] = cell;
                    break;
            }
        }

        return _mistakes.Count == before ? row : null;
    }

    private string Cell(ref Utf8JsonReader reader)
    {
        reader.Read();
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
}
