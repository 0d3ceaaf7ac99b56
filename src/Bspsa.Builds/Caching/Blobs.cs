using System.Security.Cryptography;
using Bspsa.Core;

namespace Bspsa.Builds.Caching;

/// <summary>Appends a blob to the stream, from the stream's position to the blob's end.</summary>
internal delegate void BlobSource(string hash, Stream destination, CancellationToken cancellation);

/// <summary>Sources and networks in the cache, by the SHA-256 of their bytes. None is ever held in memory.</summary>
internal sealed class Blobs(BuildCache cache)
{
    public string PathOf(string hash) => Path.Combine(cache.PathOf(hash), "blob");

    public bool Has(string hash) => File.Exists(PathOf(hash));

    /// <summary>Keeps what <paramref name="write"/> writes, and returns its hash.</summary>
    public string Add(Action<Stream> write, CancellationToken cancellation)
    {
        // It is an entry like any other, so that a trim removes one that a crash has left.
        var scratch = BuildCache.Hash($"{Guid.NewGuid()}");
        using var held = cache.Hold(scratch);
        var draft = PathOf(scratch);
        Directory.CreateDirectory(cache.PathOf(scratch));
        try
        {
            string hash;
            using (var file = new FileStream(draft, FileMode.CreateNew))
            {
                write(file);
                hash = Seal(file);
            }

            using var kept = cache.Hold(hash);
            using var turn = cache.TakeTurn(hash, cancellation);
            if (!Has(hash))
            {
                Directory.CreateDirectory(cache.PathOf(hash));
                File.Move(draft, PathOf(hash));
            }

            return hash;
        }
        finally
        {
            Folders.Delete(cache.PathOf(scratch));
        }
    }

    /// <summary>Gets it unless it is here, going on from whatever part an earlier attempt has left.</summary>
    public void Fetch(string hash, BlobSource source, CancellationToken cancellation)
    {
        using var turn = cache.TakeTurn(hash, cancellation);
        var part = $"{PathOf(hash)}.part";
        Directory.CreateDirectory(cache.PathOf(hash));
        while (!Has(hash))
        {
            bool isResumed, isRight;
            using (var file = new FileStream(part, FileMode.OpenOrCreate))
            {
                isResumed = file.Seek(0, SeekOrigin.End) > 0;
                source(hash, file, cancellation);
                isRight = Seal(file) == hash;
            }

            if (isRight)
            {
                File.Move(part, PathOf(hash));
                return;
            }

            // A power cut can damage the part that was kept, so that earns one more try.
            File.Delete(part);
            if (!isResumed)
            {
                throw new InputException($"the file {hash[..12]} arrived with another hash");
            }
        }
    }

    private static string Seal(FileStream file)
    {
        file.Flush(flushToDisk: true);
        file.Position = 0;
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
