using Bspsa.Builds.Applying;
using Bspsa.Builds.Git;

namespace Bspsa.Builds.Numbers;

/// <summary>
/// Finds what has become of a commit's files in a working folder, which may lie below its repository's top.
/// </summary>
internal sealed class WorkingFiles
{
    private readonly string _folder;
    private readonly Dictionary<string, SourceFile> _read;
    private readonly Dictionary<string, string> _renames = [];

    /// <summary>Null where the folder is in no repository.</summary>
    private readonly string? _top;

    private readonly string _prefix = "";

    /// <summary>
    /// A file among those already <paramref name="read"/> is not read again, so that it gets one edit.
    /// </summary>
    public WorkingFiles(string folder, SitedValues sited, IEnumerable<SourceFile> read)
    {
        _folder = folder;
        _read = read.ToDictionary(file => file.FullPath);
        var git = new GitProgram(folder, CancellationToken.None);
        _top = git.Try("rev-parse", "--show-toplevel");
        if (_top is not null)
        {
            _prefix = git.Try("rev-parse", "--show-prefix") ?? "";
            _renames = FileRenames.Since(new GitProgram(_top, CancellationToken.None), sited.Commit);
        }
    }

    /// <summary>Null if the file is gone.</summary>
    public SourceFile? Find(string pathAtCommit)
    {
        var path = Places(_renames.GetValueOrDefault(pathAtCommit, pathAtCommit)).Select(Path.GetFullPath)
            .FirstOrDefault(place => new FileInfo(place) is { Exists: true, LinkTarget: null });
        if (path is null || !Dialect.Languages.Contains(Dialect.Of(path)))
        {
            return null;
        }

        if (!_read.TryGetValue(path, out var file))
        {
            file = SourceFile.At(path, _folder);
            _read[path] = file;
        }

        return file;
    }

    private IEnumerable<string> Places(string path)
    {
        if (_top is not null)
        {
            yield return path.StartsWith(_prefix, StringComparison.Ordinal)
                ? Path.Combine(_folder, path[_prefix.Length..])
                : Path.Combine(_top, path);
        }

        // A copy without its history may be of the whole repository, or of the engine's folder alone.
        yield return Path.Combine(_folder, path);
        var parts = path.Split('/');
        var ownName = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(_folder)));
        if (_top is null && Array.IndexOf(parts, ownName) is >= 0 and var own)
        {
            yield return Path.Combine([_folder, .. parts[(own + 1)..]]);
        }
    }
}
