using System.Text;
using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Formats.Tunes;

namespace Bspsa.Formats.Tests;

/// <summary>Damaged files end in a value or a clear error.</summary>
public sealed class FuzzTests
{
    private const int Runs = 2000;

    private static readonly byte[][] Pieces =
    [
        .. "\n\r\t ,;|\"'#/\\{}[]=:$.-+e09“é\0".Select(c => $"{c}")
            .Concat(["\"\"\"", "${", "//", "/*", "\\u", "\\ud800", "sep=;", "name", "float", "1e400", "param: "])
            .Select(Encoding.UTF8.GetBytes),
    ];

    [Theory]
    [InlineData("fishtest.txt")]
    [InlineData("powershell-redirect.txt")]
    [InlineData("openbench.txt")]
    [InlineData("spreadsheet.csv")]
    [InlineData("zamar.var")]
    [InlineData("weather-factory.json")]
    [InlineData("weather-factory-state.json")]
    [InlineData("fishtest-table.txt")]
    [InlineData("openbench-digest.csv")]
    [InlineData("openbench-output.txt")]
    [InlineData("chess-tuning-tools.json")]
    public void Parameter_files(string name) => Fuzz(File.ReadAllBytes(Scratch.Data(name)), stream =>
    {
        var parameters = ParameterFile.Parse(Text(stream), "f");
        Assert.All(parameters, p => Assert.False(p.Start < p.Range?.Min || p.Start > p.Range?.Max));
        var plain = Scratch.Plain(parameters.Where(p => p is { Range: not null, IsHeld: false }));
        if (plain is not [])
        {
            Assert.Equal(plain, Scratch.Plain(ParameterFile.Parse(ParameterFile.Write(plain), "written")));
        }
    });

    [Fact]
    public void Tune_files() => Fuzz(
        "a = \"C:\\new\" # b\nc: [1, 'd', ${E}]\noption { \"F g\" = 0,5, h = \"\"\"i\"\"\" }\nj.k = a://b"u8.ToArray(),
        stream => TuneFile.Parse(Text(stream), "f", _ => "set"));

    [Fact]
    public void Packed_books()
    {
        var epd = File.ReadAllBytes(Scratch.Data("mixed.epd"));
        foreach (var packed in new[] { BookFileTests.Zip(epd, "a.epd"), BookFileTests.Gzip(epd) })
        {
            Fuzz(packed, stream => BookFile.Load(stream, "f", new()));
        }
    }

    [Theory]
    [InlineData("\"")]
    [InlineData("\"a,")]
    [InlineData("[")]
    [InlineData("{\"a\":")]
    [InlineData("1,")]
    [InlineData("1, ")]
    [InlineData(" ")]
    [InlineData("\\\" ")]
    public void A_very_long_line_ends_too(string piece)
    {
        var line = string.Concat(Enumerable.Repeat(piece, 100_000));
        Assert.NotEmpty(Scratch.Problems(() => ParameterFile.Parse(line + "x", "f")));
        Assert.NotEmpty(Scratch.Problems(() => TuneFile.Parse($"a = {line}\n=", "f", _ => null)));
    }

    private static string Text(Stream stream) => TextFile.Decode(stream, "f", 1).ReadToEnd();

    private static void Fuzz(byte[] sample, Action<Stream> read)
    {
        var random = new Random(5);
        var refused = 0;
        for (var run = 0; run < Runs; run++)
        {
            try
            {
                read(new MemoryStream(Damage(sample, random)));
            }
            catch (InputException e)
            {
                Assert.NotEmpty(e.Problems);
                Assert.All(e.Problems, problem => Assert.Matches(@"^f(:[1-9][0-9]*)?: \P{Cc}+\z", problem));
                refused++;
            }
        }

        Assert.InRange(refused, 1, Runs - 1);
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(bytes.Length + 1);
            byte[] added = random.Next(4) == 0 ? [(byte)random.Next(256)] : Pieces[random.Next(Pieces.Length)];
            bytes = [.. bytes[..at], .. added, .. bytes[Math.Min(bytes.Length, at + random.Next(3))..]];
        }

        return bytes;
    }
}
