using System.Text;
using Bspsa.Core;

namespace Bspsa.Formats.Text;

/// <summary>The one place where a user's bytes become text.</summary>
internal static class TextFile
{
    private static readonly Encoding Utf8OrLegacy =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new LegacyFallback());

    private static readonly Encoding BigEndianUtf32 = new UTF32Encoding(bigEndian: true, byteOrderMark: true);

    /// <summary>A whole file, with \n for every line end.</summary>
    public static string ReadAll(string path, int limitMegabytes) => Open(path, stream =>
    {
        using var reader = Decode(stream, path, limitMegabytes);
        var text = reader.ReadToEnd();
        if (string.IsNullOrWhiteSpace(text))
        {
            throw Empty(path);
        }

        return text;
    });

    /// <summary>Runs <paramref name="read"/> on a file or pipe, and turns I/O failures into clear errors.</summary>
    public static T Open<T>(string path, Func<Stream, T> read)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new InputException($"{Mistakes.Quote(path)} is not a path; name a file");
        }

        if (Directory.Exists(path))
        {
            throw Mistakes.InWholeFile(path, "this is a folder; name a file in it");
        }

        try
        {
            // A spreadsheet on Windows keeps its file open for writing.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return read(stream);
        }
        catch (IOException e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Mistakes.InWholeFile(path, "there is no such file; check the path");
        }
        catch (UnauthorizedAccessException)
        {
            throw Mistakes.InWholeFile(path, "you may not read this file; check its permissions");
        }
        catch (IOException e)
        {
            throw Mistakes.InWholeFile(path, $"it cannot be read ({e.Message.TrimEnd('.')}); check the file");
        }
    }

    /// <summary>Decodes a stream as it is read, and leaves it open. Messages call it <paramref name="file"/>.</summary>
    public static TextReader Decode(Stream stream, string file, int limitMegabytes) =>
        Decode(new PeekedStream(stream), file, limitMegabytes);

    /// <summary>The same, for a stream whose head has been looked at but not read.</summary>
    public static TextReader Decode(PeekedStream peeked, string file, int limitMegabytes)
    {
        if (peeked.KnownLength > (long)limitMegabytes << 20)
        {
            throw TooBig(file, limitMegabytes);
        }

        var encoding = peeked.Head switch
        {
            [] => throw Empty(file),
            [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..] => throw Mistakes.InWholeFile(
                file, "this is a workbook or an archive, not text; save it as CSV, or unpack it"),
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => BigEndianUtf32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            var head => WithoutMark(head),
        };
        var reader = new StreamReader(peeked, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
        return new CleanReader(reader, file, limitMegabytes);
    }

    public static InputException TooBig(string file, int limitMegabytes) =>
        Mistakes.InWholeFile(file, $"it is over the limit of {limitMegabytes} MB; check that it is the right file");

    private static InputException Empty(string file) =>
        Mistakes.InWholeFile(file, "the file is empty; check that it was saved");

    /// <summary>Our files are mostly ASCII, so a wide encoding shows in where the zero bytes fall.</summary>
    private static Encoding WithoutMark(ReadOnlySpan<byte> head)
    {
        var zeros = new int[4];
        for (var i = 0; i < head.Length; i++)
        {
            if (head[i] == 0)
            {
                zeros[i % 4]++;
            }
        }

        // A quarter of the bytes in one of the four places.
        var often = head.Length / 16;
        return (zeros[0] > often, zeros[1] > often, zeros[2] > often, zeros[3] > often) switch
        {
            (false, true, true, true) => Encoding.UTF32,
            (true, true, true, false) => BigEndianUtf32,
            (false, true, false, true) => Encoding.Unicode,
            (true, false, true, false) => Encoding.BigEndianUnicode,
            _ => Utf8OrLegacy,
        };
    }
}
