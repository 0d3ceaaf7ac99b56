using System.Text;
using Akka.Configuration;
using Bspsa.Formats.Tunes;

namespace Bspsa.Formats.Tests;

public sealed class TuneFileTests
{
    [Theory]
    [InlineData("10+0.1", "10+0.1")]
    [InlineData("40/60 // moves", "40/60")]
    [InlineData("100# pairs", "100")]
    [InlineData("0,6", "0,6")]
    [InlineData("10+0,1,", "10+0,1")]
    [InlineData("-1, 5", "-1, 5")]
    [InlineData("King Safety  # a name", "King Safety")]
    [InlineData("lmr[0][*]", "lmr[0][*]")]
    [InlineData("https://example.org:80/a?b=c", "https://example.org:80/a?b=c")]
    [InlineData("file:///a", "file:///a")]
    [InlineData("Host=db,5432;User Id=me;Password=${SECRET};", "Host=db,5432;User Id=me;Password=s #3;")]
    [InlineData(@"C:\new\toga.exe", @"C:\new\toga.exe")]
    [InlineData(@"""C:\new\toga.exe""", @"C:\new\toga.exe")]
    [InlineData(@"""C:\\new\\toga.exe""", @"C:\new\toga.exe")]
    [InlineData(@"""\\server\share\"" # ""x""", @"\\server\share\")]
    [InlineData(@"""py \""C:\my tunes\j.py\""""", @"py ""C:\my tunes\j.py""")]
    [InlineData("\"\"\"py \"a b\"\"\"\"", "py \"a b\"")]
    [InlineData("\"\\u00e9 # ${SECRET}\"", "é # ${SECRET}")]
    [InlineData("${SECRET}\"/a b\"${?UNSET}", "s #3/a b")]
    [InlineData("'a, b'", "a, b")]
    [InlineData("“a b”", "a b")]
    [InlineData("\"\"", "")]
    public void A_value_is_read_as_it_was_meant(string typed, string value) =>
        Assert.Equal([value], Assert.Single(Parse($"key = {typed}\n")).Values);

    [Theory]
    [InlineData("Engine_Arg : a\n\n# b\nPAIRS=1", "1 engine-arg a", "4 pairs 1")]
    [InlineData("{ a = 1, b = 2,c = x, \"d\": 4 }", "1 a 1", "1 b 2", "1 c x", "1 d 4")]
    [InlineData("a = 1\na = 2", "1 a 1", "2 a 2")]
    [InlineData("a = [0,5, lmr[0], \"x,y\" # c\n King Safety,\n]\nb = []", "1 a 0|5|lmr[0]|x,y|King Safety", "4 b ")]
    [InlineData("option { Hash = 4, \"A (b)\" = 0,5\n King Safety: 1 }", "1 option Hash=4|A (b)=0,5|King Safety=1")]
    [InlineData("option\n{\n Hash = 4\n}\noption = Threads=1", "1 option Hash=4", "5 option Threads=1")]
    [InlineData("Option.Hash = 4\noption.\"a.B c\" = 5", "1 option Hash=4", "2 option a.B c=5")]
    [InlineData("a = ${?UNSET}\nb = \"\"\"x\ny\"\"\"\nc = 1", "2 b x\ny", "4 c 1")]
    public void Every_entry_comes_with_its_line(string text, params string[] expected) =>
        Assert.Equal(expected, Parse(text).Select(e => $"{e.Line} {e.Key} {string.Join('|', e.Values)}"));

    [Theory]
    [InlineData("a = 1\npairs 100", 2, "'pairs 100' has no value")]
    [InlineData("pgn =\npairs = 4", 1, "value is missing")]
    [InlineData("pgn = null", 1, "value is missing")]
    [InlineData("= 4", 1, "key is missing")]
    [InlineData("include \"other.conf\"", 1, "include is not supported")]
    [InlineData("param += a", 1, "+= is not supported")]
    [InlineData("[tune]\na = 1", 1, "[sections]")]
    [InlineData("a = \"b\nc = 1", 1, "quote is never closed")]
    [InlineData("a = \"\"\"b", 1, "never closed")]
    [InlineData("\noption {\n a = 1", 2, "{ is never closed")]
    [InlineData("a = [1", 1, "[ is never closed")]
    [InlineData("a = 1 }", 1, "out of place")]
    [InlineData("{ a = 1 }\nb = 2", 2, "follows the closing }")]
    [InlineData("option { a { b = 1 } }", 1, "cannot nest")]
    [InlineData("option { Hash = 4 Threads = 1 }", 1, "run together")]
    [InlineData("option { Hash = 4, Threads 1 }", 1, "a comma splits")]
    [InlineData("param = A*, B*", 1, "[a, b]")]
    [InlineData("db = Password=ab#cd", 1, "may start a comment")]
    [InlineData("judge = python \"my judge.py\"", 1, "partly in quotes")]
    [InlineData("db = ${UNSET}", 1, "'UNSET' is not set")]
    public void A_mistake_names_its_line_and_cause(string text, int line, string words) =>
        Scratch.AssertMistake(() => Parse(text), $"f:{line}", words);

    [Fact]
    public void All_mistakes_come_at_once() => Assert.Equal(
        ["f:1", "f:3", "f:5"],
        Scratch.Problems(() => Parse("a\noption {\n b =\n}\nc = \"d\ne = 1")).Select(problem => problem[..3]));

    [Fact]
    public void A_file_from_Notepad_is_decoded()
    {
        using var scratch = new Scratch();
        var entries = TuneFile.Read(scratch.Write(Encoding.Unicode.GetBytes("\uFEFF# é\r\nbook = é.epd\r\n")));
        Assert.Equal((2, "é.epd"), (Assert.Single(entries).Line, Assert.Single(entries[0].Values)));
    }

    [Fact]
    public void A_quoted_value_reads_back_here_and_in_Akka()
    {
        var random = new Random(4);
        for (var run = 0; run < 1000; run++)
        {
            var value = new string(random.GetItems<char>("antu0é \t\n\\\"'#/,${}[]=", random.Next(1, 12)));
            var text = $"key = {TuneFile.Quote(value)}";
            Assert.Equal([value], Assert.Single(Parse(text)).Values);
            // Akka trims even a quoted string.
            Assert.Equal(value.Trim(), ConfigurationFactory.ParseString(text).GetString("key").Trim());
        }
    }

    [Fact]
    public void Standard_HOCON_means_what_it_means_to_Akka()
    {
        const string text = """"
            # A tune
            engine = "C:\\engines\\toga.exe"   // quoted
            name : my first tune
            pairs = 1000, tau = 0.6
            judge = """python "my judge.py" --fast"""
            chess960 = true
            param = ["Futility*", Razor
              "a, b"]
            option { Hash = 4, "Mobility (Middle Game)" = 100 }
            option.OwnBook = false
            """";
        var akka = ConfigurationFactory.ParseString(text).Root.GetObject().Items.ToDictionary(
            item => item.Key,
            item => item.Value.IsObject()
                ? [.. item.Value.GetObject().Items.Select(m => $"{m.Key}={m.Value.GetString()}")]
                : item.Value.IsArray() ? item.Value.GetStringList().ToList()
                : [item.Value.GetString()]);
        var ours = Parse(text).GroupBy(e => e.Key).ToDictionary(g => g.Key, g => g.SelectMany(e => e.Values).ToList());
        Assert.Equal(8, ours.Count);
        Assert.Equal(akka, ours);
    }

    private static IReadOnlyList<TuneFileEntry> Parse(string text) =>
        TuneFile.Parse(text, "f", name => name == "SECRET" ? "s #3" : null);
}
