using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Bspsa.Reports.Documents;

/// <summary>How all our JSON is spelled.</summary>
internal static class Json
{
    /// <summary>Escapes every character that means something in HTML, so it can stand in a page.</summary>
    public static readonly JsonSerializerOptions Compact = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static readonly JsonSerializerOptions Readable = new(Compact)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>A value as the engine knows it: a number, a check's true or false, or a combo's text.</summary>
    public static object Value(double value, IReadOnlyList<string> choices) => choices switch
    {
        [] => value + 0.0,
        ["false", "true"] => value != 0,
        _ => choices[(int)value],
    };
}
