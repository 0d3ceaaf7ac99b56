using Bspsa.Builds.Applying;
using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;

namespace Bspsa.Planning.Proving;

/// <summary>A source folder with an edit in it, as a copy in the cache. No file of the user's is touched.</summary>
internal sealed class ChangedSource
{
    private readonly BuildCache _cache = BuildCache.OfThisUser();
    private readonly CancellationToken _cancellation;
    private readonly bool _isTracked;
    private readonly string _root;

    public ChangedSource(string folder, CancellationToken cancellation)
    {
        var git = new GitProgram(folder, cancellation);
        _cancellation = cancellation;
        _isTracked = Toolchain.Locate("git") is not null && git.Try("ls-files", "--error-unmatch", ".") is not null;
        var wayUp = _isTracked ? git.Run("cannot read the repository", "rev-parse", "--show-cdup") : "";
        _root = Path.TrimEndingDirectorySeparator(Path.GetFullPath($"{wayUp}.", folder));
    }

    /// <summary>A path as the copy has it.</summary>
    public string Inside(string path)
    {
        var relative = Path.GetRelativePath(_root, path).Replace('\\', '/');
        return relative == "." ? "" : relative;
    }

    /// <summary>Copies the files as they stand, or else those of the last commit, and returns the hash.</summary>
    public string Pack(SourceEdit edit, bool isForCommit)
    {
        var contents = edit.Contents();
        Action<Stream> write = isForCommit
            ? tar => PackLastCommit(contents, tar)
            : tar => FolderPacker.Pack(_root, _isTracked, contents, tar, _cancellation);
        return new Blobs(_cache).Add(write, _cancellation);
    }

    private void PackLastCommit(Dictionary<string, byte[]> contents, Stream tar)
    {
        using var repository = new GitRepository(_root, _cache, _cancellation);
        var packer = new SourcePacker(_cache, _cancellation)
        {
            Replacements = contents.ToDictionary(one => Inside(one.Key), one => one.Value),
        };
        packer.Pack(repository, repository.Resolve("HEAD"), tar);
    }
}
