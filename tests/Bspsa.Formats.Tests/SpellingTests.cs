using Bspsa.Formats.Text;

namespace Bspsa.Formats.Tests;

public sealed class SpellingTests
{
    [Theory]
    [InlineData("PAIRS", "pairs")]
    [InlineData("piars", "pairs")]
    [InlineData("bok", "book")]
    [InlineData("concurency", "concurrency")]
    [InlineData("param", "param")]
    [InlineData("weather", null)]
    [InlineData("", null)]
    public void Suggests_only_what_is_close(string word, string? expected) =>
        Assert.Equal(expected, Spelling.Nearest(word, ["params", "pairs", "param", "book", "concurrency", "tc"]));
}
