using System.Text.Json;

namespace Bspsa.Harness;

/// <summary>How a program ended.</summary>
internal sealed record Outcome(int Code, string Output, string Errors)
{
    /// <summary>Asserts the exit code, that stderr holds each text, and that no failure went unexplained.</summary>
    public Outcome Expect(int code, params string[] said)
    {
        Assert.True(Code == code, $"The exit code was {Code}, not {code}:\n{Errors}");
        foreach (var text in said)
        {
            Assert.True(Errors.Contains(text, StringComparison.Ordinal), $"It did not say '{text}':\n{Errors}");
        }

        Assert.DoesNotMatch(@"\n   at \w+\.|a fault in bspsa", Errors);
        return this;
    }

    /// <summary>All of stdout, as one JSON document.</summary>
    public T Json<T>() => Parse<T>(Output);

    public List<T> JsonLines<T>() => [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(Parse<T>)];

    public static T Parse<T>(string json) => JsonSerializer.Deserialize<T>(json, Spelling)!;

    private static readonly JsonSerializerOptions Spelling = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectRequiredConstructorParameters = true,
    };
}
