using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Bspsa.Chess.Openings;
using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Formats;

/// <summary>Opening books on disk: plain, zip or gzip, recognised by content.</summary>
internal static class BookFile
{
    public const int MaxMegabytes = 8192;

    /// <summary>An archive that comes through a pipe is held in memory.</summary>
    private const int MaxPipedMegabytes = 512;

    private const int ChunkLength = 1 << 16;

    /// <summary>With <paramref name="plies"/> above 0, each opening ends after so many.</summary>
    public static OpeningBook Load(string path, int plies = 0)
    {
        var limits = plies > 0 ? new BookLimits { PliesKept = plies } : new BookLimits();
        return TextFile.Open(path, stream => Load(stream, path, limits));
    }

    /// <summary>Reads a stream, and leaves it open. Messages call it <paramref name="file"/>.</summary>
    public static OpeningBook Load(Stream stream, string file, BookLimits limits)
    {
        var peeked = new PeekedStream(stream);
        try
        {
            return peeked.Head switch
            {
                [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] => FromZip(Seekable(), file, limits),
                [0x1F, 0x8B, ..] => FromGzip(Seekable(), file, limits),
                _ => FromText(peeked, file, limits),
            };
        }
        catch (InvalidDataException)
        {
            throw Damaged(file);
        }
        catch (BookException e)
        {
            throw new Mistakes(file).Fatal(e.Line, e.Message);
        }

        Stream Seekable()
        {
            if (stream.CanSeek)
            {
                stream.Position = 0;
                return stream;
            }

            var copy = new MemoryStream();
            Drain(peeked, file, MaxPipedMegabytes, copy.Write);
            copy.Position = 0;
            return copy;
        }
    }

    private static OpeningBook FromText(PeekedStream stream, string file, BookLimits limits)
    {
        if (IsPolyglot(stream.Head))
        {
            throw Mistakes.InWholeFile(
                file, "this is a Polyglot book, which is not read; give a book in EPD or PGN, zipped or not");
        }

        using var text = TextFile.Decode(stream, file, MaxMegabytes);
        return OpeningBook.Read(text, limits);
    }

    /// <summary>Records of 16 bytes, in rising order of the first eight. Text with zero bytes is not so.</summary>
    private static bool IsPolyglot(ReadOnlySpan<byte> head)
    {
        const int Record = 16;
        if (head.Length < 2 * Record || head.Length % Record != 0 || !head.Contains((byte)0))
        {
            return false;
        }

        var keys = head.ToArray().Chunk(Record).Select(one => BinaryPrimitives.ReadUInt64BigEndian(one)).ToList();
        return keys[^1] > 0 && keys.SequenceEqual(keys.Order());
    }

    private static OpeningBook FromZip(Stream stream, string file, BookLimits limits)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var entry = BookIn(zip, file);

        // ZipArchive does not check the checksum, and a changed byte can leave a legal position.
        var checksum = new Crc32();
        using (var content = entry.Open())
        {
            Drain(content, file, MaxMegabytes, checksum.Append);
        }

        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw Damaged(file);
        }

        using var book = entry.Open();
        return FromText(new PeekedStream(book), file, limits);
    }

    private static ZipArchiveEntry BookIn(ZipArchive zip, string file)
    {
        // Folders have no name, and macOS adds a hidden twin for each file.
        var files = zip.Entries.Where(entry => entry.Name is not ("" or ['.', ..])).ToList();
        var books = files.Count == 1
            ? files
            : files.FindAll(entry => Path.GetExtension(entry.Name).ToLowerInvariant() is ".epd" or ".pgn" or ".fen");
        return books switch
        {
            [{ IsEncrypted: true }] => throw Mistakes.InWholeFile(file, "the archive has a password; unpack it"),
            [var only] => only,
            [] => throw Mistakes.InWholeFile(file, "the archive holds no .epd or .pgn file; name a book"),
            _ => throw Mistakes.InWholeFile(file, $"the archive holds {books.Count} books; unpack it, and name one"),
        };
    }

    private static OpeningBook FromGzip(Stream stream, string file, BookLimits limits)
    {
        // GZipStream takes a download that was cut short for a whole file. A whole one ends with its unpacked length.
        long length;
        using (var content = new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true))
        {
            length = Drain(content, file, MaxMegabytes, _ => { });
        }

        var trailer = new byte[sizeof(uint)];
        stream.Position = Math.Max(0, stream.Length - trailer.Length);
        stream.ReadAtLeast(trailer, trailer.Length, throwOnEndOfStream: false);
        if (BinaryPrimitives.ReadUInt32LittleEndian(trailer) != (uint)length)
        {
            throw Damaged(file);
        }

        stream.Position = 0;
        using var book = new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true);
        return FromText(new PeekedStream(book), file, limits);
    }

    /// <summary>Passes the whole stream to <paramref name="take"/>, and returns its length.</summary>
    private static long Drain(Stream stream, string file, int limitMegabytes, Action<ReadOnlySpan<byte>> take)
    {
        var chunk = new byte[ChunkLength];
        var length = 0L;
        while (stream.Read(chunk) is var count and > 0)
        {
            length += count;
            if (length > (long)limitMegabytes << 20)
            {
                throw TextFile.TooBig(file, limitMegabytes);
            }

            take(chunk.AsSpan(0, count));
        }

        return length;
    }

    private static InputException Damaged(string file) => Mistakes.InWholeFile(
        file, "the archive is damaged, cut short or packed in an unusual way; fetch it again, or unpack it");
}
