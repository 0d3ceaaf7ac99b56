using System.Text;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Formats.Tunes;

namespace Bspsa.Formats.Tests;

public sealed class TextFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32LE")]
    [InlineData("utf-32BE")]
    [InlineData("windows-1252")]
    public void Every_encoding_gives_the_same_text_with_or_without_a_mark_from_a_file_or_a_pipe(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        // The accents come after the bytes that the encoding is told from.
        var text = new string('a', 5000) + string.Concat(Enumerable.Repeat("\nMobilité, Größe – 5 €é", 50));
        var unmarked = encoding.GetBytes(text);
        foreach (var bytes in new[] { unmarked, [.. encoding.GetPreamble(), .. unmarked] })
        {
            Assert.Equal(text, TextFile.ReadAll(_scratch.Write(bytes), 1));
            Assert.Equal(text, TextFile.Decode(new Pipe(bytes), "pipe", 1).ReadToEnd());
        }
    }

    [Theory]
    [InlineData(1251, "Защита")]
    [InlineData(932, "呉牒表")]
    [InlineData(936, "国王安全")]
    public void Another_script_in_its_own_code_page_is_refused_except_in_a_comment(int codePage, string word)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        var path = _scratch.Write(encoding.GetBytes($"# {word}\n{word},1,0,2,1,1"));
        Scratch.AssertMistake(() => ParameterFile.Read(path), $"{path}:2", "save the file as UTF-8");
        _scratch.Write(encoding.GetBytes($"a = 1 # {word}\nbook = {word}.epd"));
        Scratch.AssertMistake(() => TuneFile.Read(path), $"{path}:2", "save the file as UTF-8");
        Assert.Equal(word, TextFile.ReadAll(_scratch.Write(word), 1));
    }

    [Fact]
    public void Line_ends_become_newlines_and_invisible_marks_go() =>
        Assert.Equal("a\nb\nc\n\n d", TextFile.ReadAll(_scratch.Write("a\r\n\uFEFFb\rc\u200B\n\r\n\u00A0d\u001A"), 1));

    [Theory]
    [InlineData("", "", "empty")]
    [InlineData("\uFEFF \r\n", "", "empty")]
    [InlineData("PK\u0003\u0004...", "", "save it as CSV")]
    [InlineData("a long first line of plain text\n\u007FELF\0", ":2", "binary")]
    public void A_file_that_is_not_text_is_refused(string content, string line, string words)
    {
        var path = _scratch.Write(content);
        Scratch.AssertMistake(() => TextFile.ReadAll(path, 1), path + line, words);
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_refused()
    {
        var missing = Path.Combine(_scratch.Folder, "no", "such");
        Scratch.AssertMistake(() => TextFile.ReadAll(missing, 1), missing, "no such file");
        Scratch.AssertMistake(() => TextFile.ReadAll(_scratch.Folder, 1), _scratch.Folder, "folder");
        Assert.Contains("not a path", Assert.Single(Scratch.Problems(() => TextFile.ReadAll("", 1))));
    }

    [Fact]
    public void A_failure_while_reading_names_the_file()
    {
        var path = _scratch.Write("a");
        Scratch.AssertMistake(() => TextFile.Open<string>(path, _ => throw new IOException("Worn.")), path, "Worn");
        Scratch.AssertMistake(
            () => TextFile.Open<string>(path, _ => throw new UnauthorizedAccessException()), path, "permissions");
    }

    [Fact]
    public void The_size_limit_holds_for_files_and_pipes()
    {
        var bytes = Encoding.ASCII.GetBytes(new string('a', (1 << 20) + 1));
        Assert.Equal(1 << 20, TextFile.ReadAll(_scratch.Write(bytes[1..]), 1).Length);
        var path = _scratch.Write(bytes);
        Scratch.AssertMistake(() => TextFile.ReadAll(path, 1), path, "limit of 1 MB");
        Scratch.AssertMistake(() => TextFile.Decode(new Pipe(bytes), "pipe", 1).ReadToEnd(), "pipe", "limit of 1 MB");
    }
}
