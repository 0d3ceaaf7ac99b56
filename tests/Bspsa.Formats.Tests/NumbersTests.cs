using Bspsa.Formats.Text;

namespace Bspsa.Formats.Tests;

public sealed class NumbersTests
{
    [Theory]
    [InlineData(" 0,6 ", 0.6)]
    [InlineData("0,002", 0.002)]
    [InlineData("1.234", 1.234)]
    [InlineData("1234,567", 1234.567)]
    [InlineData("\u221240", -40.0)]
    [InlineData("+2E-3", 0.002)]
    [InlineData(".5", 0.5)]
    [InlineData("1,234", null)]
    [InlineData("1,234.5", null)]
    [InlineData("1 234", null)]
    [InlineData("NaN", null)]
    [InlineData("Infinity", null)]
    [InlineData("1e999", null)]
    [InlineData("0x10", null)]
    [InlineData("12,", null)]
    [InlineData("", null)]
    public void Reads_only_finite_and_unambiguous_numbers(string text, double? expected) =>
        Assert.Equal(expected, Numbers.TryParse(text, out var value) ? value : null);

    [Theory]
    [InlineData(-0.0, "0")]
    [InlineData(120.0, "120")]
    [InlineData(0.00002, "0.00002")]
    [InlineData(1e15, "1000000000000000")]
    [InlineData(1e-20, "1E-20")]
    public void Writes_plain_digits(double value, string expected) => Assert.Equal(expected, Numbers.Format(value));

    [Fact]
    public void What_is_written_reads_back_exactly()
    {
        var random = new Random(1);
        for (var i = 0; i < 10_000; i++)
        {
            var value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-25, 25));
            Assert.True(Numbers.TryParse(Numbers.Format(value), out var back));
            Assert.Equal(value, back);
        }
    }
}
