using System.Text.Json;

namespace Bspsa.Matches.Judges;

/// <summary>A judge's line: <c>{"id": 7, "w": 1}</c>.</summary>
internal static class JudgeAnswer
{
    /// <summary>Null when the line answers question <paramref name="id"/>; otherwise what is wrong with it.</summary>
    public static string? Read(ReadOnlySpan<byte> line, long id, out double w)
    {
        w = 0;
        try
        {
            using var document = JsonDocument.Parse(line.ToArray());
            if (Number(document.RootElement, "id") != id)
            {
                return $"its \"id\" must be {id}";
            }

            w = Number(document.RootElement, "w");
            return w is >= -2 and <= 2 ? null : "its \"w\" must be a number from -2 to 2";
        }
        catch (Exception malformed) when (malformed is JsonException or InvalidOperationException)
        {
            return "an answer is one line of JSON such as {\"id\": 7, \"w\": 1}; print anything else to stderr";
        }
    }

    private static double Number(JsonElement answer, string name) =>
        answer.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.Number
            ? value.GetDouble()
            : double.NaN;
}
