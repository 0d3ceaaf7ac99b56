using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Builds.Numbers;

namespace Bspsa.Builds.Tests;

/// <summary>A temporary folder with a build cache in it.</summary>
internal sealed class Scratch : IDisposable
{
    public Scratch() => Cache = new BuildCache(PathOf("cache"), long.MaxValue);

    public string Folder { get; } = Directory.CreateTempSubdirectory("bspsa-test-").FullName;

    public BuildCache Cache { get; }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>The folder as a source, once these files are written into it.</summary>
    public SourceTree TreeOf(params (string Path, string Text)[] files)
    {
        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(path))!);
            File.WriteAllText(PathOf(path), text);
        }

        return SourceTree.OfFolder(Folder);
    }

    /// <summary>The hash of the packed source.</summary>
    public string Pack(string location, string revision = "HEAD")
    {
        using var repository = new GitRepository(location, Cache, default);
        var commit = repository.Resolve(revision);
        return new Blobs(Cache).Add(tar => new SourcePacker(Cache, default).Pack(repository, commit, tar), default);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
