using System.IO.Compression;
using System.Text;

namespace Bspsa.Formats.Tests;

public sealed class BookFileTests : IDisposable
{
    private static readonly byte[] Epd = File.ReadAllBytes(Scratch.Data("mixed.epd"));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("mixed.epd", 3)]
    [InlineData("annotated.pgn", 2)]
    public void A_book_is_the_same_however_it_is_packed_or_encoded(string name, int count)
    {
        var plain = BookFile.Load(Scratch.Data(name));
        Assert.Equal((count, 0), (plain.Count, plain.SkippedCount));
        var bytes = File.ReadAllBytes(Scratch.Data(name));
        var wide = Encoding.Convert(Encoding.UTF8, Encoding.Unicode, bytes);
        byte[][] forms =
        [
            bytes, wide, Gzip(wide), Zip(bytes, "book"), Zip(bytes, "README.md", $"__MACOSX/._{name}", $"a/{name}"),
        ];
        foreach (var form in forms)
        {
            Assert.Equal(plain.Fingerprint, BookFile.Load(_scratch.Write(form)).Fingerprint);
            Assert.Equal(plain.Fingerprint, BookFile.Load(new Pipe(form), "pipe", new()).Fingerprint);
        }
    }

    [Fact]
    public void Plies_cut_each_game_even_before_its_end_or_a_bad_move()
    {
        var games = "1. f3 e5 2. g4 Qh4# 0-1\n\n1. e4 e5 2. Ke3 *\n\n1. d4 *\n"u8.ToArray();

        Assert.All([games, Gzip(games), Zip(games, "a.pgn")], form =>
        {
            var book = BookFile.Load(_scratch.Write(form), plies: 2);
            Assert.Equal(
                ["f2f3 e7e5", "e2e4 e7e5", "d2d4"],
                Enumerable.Range(0, book.Count).Select(i => string.Join(' ', book.At(i).Moves)));
        });
    }

    [Fact]
    public void A_Polyglot_book_is_named()
    {
        var book = File.ReadAllBytes(Scratch.Data("polyglot.bin"));

        Assert.All([book, Gzip(book), Zip(book, "book.bin")], form => AssertRefused(form, "is a Polyglot book"));
    }

    [Fact]
    public void An_archive_must_hold_one_book()
    {
        AssertRefused(Zip(Epd, "a.epd", "b.pgn"), "holds 2 books");
        AssertRefused(Zip(Epd), "no .epd or .pgn");
    }

    [Fact]
    public void A_download_that_was_cut_short_is_refused()
    {
        AssertRefused(Gzip(Epd)[..^20], "cut short");
        AssertRefused(Zip(Epd, "a.epd")[..^20], "cut short");
    }

    [Fact]
    public void A_changed_byte_is_refused_though_it_leaves_a_legal_book()
    {
        var zip = Zip(Epd, "a.epd");
        zip[zip.AsSpan().IndexOf("hmvc 4"u8) + 5]++;
        AssertRefused(zip, "damaged");
    }

    [Fact]
    public void A_book_with_no_playable_opening_says_why()
    {
        var path = _scratch.Write("# mate\n7k/6Q1/6K1/8/8/8/8/8 b - -\n");
        Scratch.AssertMistake(() => BookFile.Load(path), $"{path}:2", "checkmate");
    }

    internal static byte[] Gzip(byte[] content)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    internal static byte[] Zip(byte[] content, params string[] names)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var name in names)
            {
                var entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return packed.ToArray();
    }

    private void AssertRefused(byte[] content, string words)
    {
        var path = _scratch.Write(content);
        Scratch.AssertMistake(() => BookFile.Load(path), path, words);
    }
}
