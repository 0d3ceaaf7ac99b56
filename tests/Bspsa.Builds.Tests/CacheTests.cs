using System.Security.Cryptography;
using Bspsa.Builds.Caching;
using Bspsa.Core;

namespace Bspsa.Builds.Tests;

public sealed class CacheTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Past_its_size_the_cache_drops_what_was_used_longest_ago_unless_it_is_held()
    {
        var cache = new BuildCache(_scratch.Folder, mostBytes: 2500);
        var blobs = new Blobs(cache);
        string Add(byte fill) => blobs.Add(file => file.Write([.. Enumerable.Repeat(fill, 1000)]), default);
        var oldest = Add(1);
        using var held = cache.Hold(oldest);
        var reused = Add(2);
        var older = Add(3);
        var old = Add(4);
        cache.Hold(reused).Dispose();

        cache.Trim();

        Assert.Equal([true, true, false, false], new[] { oldest, reused, older, old }.Select(blobs.Has));
    }

    [Fact]
    public void A_blob_goes_on_from_its_part_and_a_damaged_part_is_fetched_again()
    {
        var blobs = new Blobs(_scratch.Cache);
        var bytes = "a whole network"u8.ToArray();
        var starts = new List<long>();
        var hash = Convert.ToHexStringLower(SHA256.HashData(bytes));
        void Send(string _, Stream file, CancellationToken cancellation)
        {
            starts.Add(file.Position);
            file.Write(starts.Count == 1 ? "damaged"u8 : bytes.AsSpan((int)file.Position));
            new CancellationToken(canceled: starts.Count == 1).ThrowIfCancellationRequested();
        }

        Assert.Throws<OperationCanceledException>(() => blobs.Fetch(hash, Send, default));
        Assert.False(blobs.Has(hash));
        blobs.Fetch(hash, Send, default);

        Assert.Equal([0, 7, 0], starts);
        Assert.Equal(bytes, File.ReadAllBytes(blobs.PathOf(hash)));
        Assert.Throws<InputException>(() => blobs.Fetch(BuildCache.Hash("another"), Send, default));
        Assert.Throws<InputException>(() => blobs.Fetch("../../outside", Send, default));
    }
}
