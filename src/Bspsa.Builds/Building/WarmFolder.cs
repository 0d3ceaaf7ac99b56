using Bspsa.Builds.Applying;
using Bspsa.Builds.Caching;
using Bspsa.Core;

namespace Bspsa.Builds.Building;

/// <summary>
/// One of the <see cref="WarmFolders"/>, while we have it to ourselves. A mark says what it holds. A folder with no
/// mark may have been left in the middle of a build, and begins again from the committed source.
/// </summary>
/// <param name="cache">The cache that it is an entry of.</param>
/// <param name="entry">Its hash.</param>
/// <param name="turn">Its lock.</param>
/// <param name="folderAt">Makes the folder that builds are run in.</param>
internal sealed class WarmFolder(BuildCache cache, string entry, IDisposable turn, Func<string, BuildFolder> folderAt)
    : IDisposable
{
    private const string NoContents = "-";

    /// <summary>FAT keeps a file's time in steps of this.</summary>
    private static readonly TimeSpan CoarsestFileTime = TimeSpan.FromSeconds(2);

    private readonly IDisposable _held = cache.Hold(entry);

    private string Home => Path.Combine(cache.PathOf(entry), "build");

    private string MarkFile => Path.Combine(cache.PathOf(entry), "mark");

    /// <summary>Null unless it holds a build of the contents that have this hash.</summary>
    public string? EngineOf(string hash) =>
        ReadMark() is { } mark && mark.Contents == hash && File.Exists(mark.Engine) ? mark.Engine : null;

    /// <summary>Returns the engine's path.</summary>
    /// <exception cref="InputException">The build failed.</exception>
    public string Build(IReadOnlyDictionary<string, byte[]> contents, string hash, bool isClean, CancellationToken stop)
    {
        var earlier = isClean ? null : ReadMark();
        Directory.CreateDirectory(cache.PathOf(entry));
        File.Delete(MarkFile);
        var folder = folderAt(Home);
        var mark = earlier is null ? BuildAfresh(folder, contents, stop) : Rebuild(folder, earlier, contents, stop);
        WriteMark(mark with { Contents = hash });
        return mark.Engine;
    }

    public void Dispose()
    {
        turn.Dispose();
        _held.Dispose();
    }

    /// <summary>Returns the paths that it had to write.</summary>
    private static List<string> Write(BuildFolder folder, IReadOnlyDictionary<string, byte[]> contents)
    {
        List<string> written = [];
        foreach (var (name, bytes) in contents)
        {
            var path = SourceUnpacker.Inside(folder.Top, name);
            if (!File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes))
            {
                File.WriteAllBytes(path, bytes);
                written.Add(path);
            }
        }

        return written;
    }

    /// <summary>Many Makefiles do not know which units include a header, so those are made to look new.</summary>
    private static void TouchIncluders(BuildFolder folder, List<string> written)
    {
        foreach (var unit in Units.Including(folder.Top, written))
        {
            unit.LastWriteTimeUtc = DateTime.UtcNow;
        }
    }

    /// <summary>
    /// A change within the same second as the last build goes unseen on some file systems, and by Python anywhere.
    /// </summary>
    private static void WaitForNewTime(Mark earlier, IEnumerable<string> files, CancellationToken stop)
    {
        var isCoarse = earlier.Written.Ticks % TimeSpan.TicksPerSecond == 0;
        var left = earlier.Written + CoarsestFileTime - DateTime.UtcNow;
        if ((isCoarse || files.Any(file => Dialect.Of(file) is { IsScript: true })) && left > TimeSpan.Zero)
        {
            stop.WaitHandle.WaitOne(left < CoarsestFileTime ? left : CoarsestFileTime);
        }
    }

    private Mark BuildAfresh(BuildFolder folder, IReadOnlyDictionary<string, byte[]> contents, CancellationToken stop)
    {
        folder.Unpack(stop);
        Write(folder, contents);
        var committed = Folders.Files(folder.Top).Select(file => file.FullName).ToHashSet();
        var engine = folder.Build(cores: 1, stop);
        cache.Trim();
        return new Mark(engine, IsMade: !committed.Contains(engine));
    }

    private Mark Rebuild(
        BuildFolder folder, Mark earlier, IReadOnlyDictionary<string, byte[]> contents, CancellationToken stop)
    {
        WaitForNewTime(earlier, contents.Keys, stop);
        TouchIncluders(folder, Write(folder, contents));
        if (earlier.IsMade)
        {
            // A build that takes it for up to date would otherwise leave us the old one.
            File.Delete(earlier.Engine);
        }

        try
        {
            folder.Rebuild(earlier.Engine, cores: 1, stop);
            return earlier;
        }
        catch (InputException) when (!folder.WasCutShort)
        {
            // Its tools have ended by themselves, so what they had built is still sound.
            WriteMark(earlier with { Contents = NoContents });
            throw;
        }
    }

    private Mark? ReadMark() =>
        File.Exists(MarkFile) && File.ReadAllLines(MarkFile) is [var engine, var isMade, var contents]
            ? new Mark(Path.Combine(Home, engine), isMade == bool.TrueString)
            {
                Contents = contents,
                Written = File.GetLastWriteTimeUtc(MarkFile),
            }
            : null;

    private void WriteMark(Mark mark) =>
        File.WriteAllLines(MarkFile, [Path.GetRelativePath(Home, mark.Engine), $"{mark.IsMade}", mark.Contents]);

    /// <summary>The engine <c>IsMade</c> by the build, unless it is a script that was committed.</summary>
    private sealed record Mark(string Engine, bool IsMade)
    {
        /// <summary>The hash of those that it was built with.</summary>
        public string Contents { get; init; } = NoContents;

        public DateTime Written { get; init; }
    }
}
