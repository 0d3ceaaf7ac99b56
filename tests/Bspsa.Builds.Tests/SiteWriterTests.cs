using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Bspsa.Builds.Applying;
using Bspsa.Builds.Numbers;
using Bspsa.Core;
using Bspsa.Formats.Parameters;

namespace Bspsa.Builds.Tests;

/// <summary>
/// In <c>writing.txt</c>, «before value→after» is a literal and its value, and «before→after» is padding.
/// </summary>
public sealed partial class SiteWriterTests : IDisposable
{
    private static readonly Dictionary<string, (string File, string Source)> Cases = MarkedCases.Read("writing.txt");

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Titles => [.. Cases.Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Titles))]
    public void Only_what_is_marked_changes(string title)
    {
        var (path, marked) = Cases[title];
        static string Before(string text) => Change().Replace(text, "${pad}${old}");
        var changes = Change().Matches(marked).Where(change => change.Groups["value"].Success).ToList();
        var numbers = changes.ConvertAll(change =>
        {
            var old = change.Groups["old"].Value;
            var literal = Literal.Of(old.TrimStart('-'), 0, 0, isNegative: old[0] == '-')!;
            var site = MarkedCases.SiteAfter(path, Before(marked[..change.Index]) + change.Groups["pad"].Value);
            return new SitedNumber($"{site}", [site], literal.Value, literal.IsReal);
        });
        var values = changes.ConvertAll(one => double.Parse(one.Groups["value"].Value, CultureInfo.InvariantCulture));

        var contents = Writer(path, Encoding.UTF8.GetBytes(Before(marked)), [.. numbers]).Contents(values);

        Assert.Equal(Change().Replace(marked, "${new}"), Encoding.UTF8.GetString(contents[path]));
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("latin1", "\n")]
    public void Columns_count_characters_and_every_other_byte_stays(string name, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] Bytes(int value) =>
            [.. encoding.Preamble, .. encoding.GetBytes($"/* é° */ a = {value};{lineEnd}\tb = {value};{lineEnd}")];
        var twins = new SitedNumber("a", [new("a.c", 1, 14), new("a.c", 2, 6)], 5, IsReal: false);

        Assert.Equal(Bytes(12), Writer("a.c", Bytes(5), twins).Contents([12])["a.c"]);
    }

    [Fact]
    public void Every_bad_site_is_named_at_once()
    {
        static SitedNumber At(string name, string path, int column, double start, bool isReal = false) =>
            new(name, [new NumberSite(path, 1, column)], start, isReal);

        var problems = Assert.Throws<InputException>(() => Writer(
            "a.c",
            "a = 50; b = -7; // 9"u8.ToArray(),
            At("good", "a.c", 5, 50), At("again", "a.c", 6, 50), At("word", "a.c", 1, 50), At("note", "a.c", 20, 9),
            At("beyond", "a.c", 99, 9), At("other", "a.c", 13, 7), At("real", "a.c", 13, -7, isReal: true),
            At("outside", "../a.c", 5, 50))).Problems;

        string[] expected =
        [
            "'again': the number at a.c:1:6 belongs to 'good' too", "'word': a.c:1:1 holds no number",
            "'note': a.c:1:20 holds no number", "'beyond': a.c:1:99 holds no number",
            "'other': a.c:1:13 holds -7, but the start is 7", "'real': a.c:1:13 holds the whole number -7",
            "'outside': '../a.c' is not in the commit",
        ];
        Assert.Equal(expected, problems, (start, problem) => problem.StartsWith(start, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e300)]
    [InlineData(1.0, 2.0)]
    public void Only_one_finite_value_for_each_number_is_written(params double[] values)
    {
        var writer = Writer("a.c", "a = 5.0;"u8.ToArray(), new SitedNumber("a", [new("a.c", 1, 5)], 5, IsReal: true));

        Assert.Throws<InputException>(() => writer.Contents(values));
    }

    [Theory]
    [InlineData(2.5, false, 3)]
    [InlineData(0.000123456, true, 0.0001235)]
    [InlineData(12345.6, true, 12346)]
    public void A_real_gets_four_digits_but_keeps_its_whole_part(double value, bool isReal, double written) =>
        Assert.Equal(written, SiteWriter.Written(value, isReal));

    private SiteWriter Writer(string path, byte[] bytes, params SitedNumber[] numbers)
    {
        File.WriteAllBytes(_scratch.PathOf(path), bytes);
        return new SiteWriter(SourceTree.OfFolder(_scratch.Folder), numbers);
    }

    [GeneratedRegex("«(?<pad> *)((?<old>[^ →]+) (?<value>[^→]+))?→(?<new>[^»]*)»")]
    private static partial Regex Change();
}
