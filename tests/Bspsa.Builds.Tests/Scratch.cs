using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;

namespace Bspsa.Builds.Tests;

/// <summary>A temporary folder with a build cache in it.</summary>
internal sealed class Scratch : IDisposable
{
    public Scratch() => Cache = new BuildCache(PathOf("cache"), long.MaxValue);

    public string Folder { get; } = Directory.CreateTempSubdirectory("bspsa-test-").FullName;

    public BuildCache Cache { get; }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>The hash of the packed source.</summary>
    public string Pack(string location, string revision = "HEAD")
    {
        using var repository = new GitRepository(location, Cache, default);
        var commit = repository.Resolve(revision);
        return new Blobs(Cache).Add(tar => new SourcePacker(Cache, default).Pack(repository, commit, tar), default);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
