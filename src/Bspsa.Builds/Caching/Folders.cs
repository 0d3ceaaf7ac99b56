namespace Bspsa.Builds.Caching;

/// <summary>Whole folders. A link is never followed.</summary>
internal static class Folders
{
    private static readonly EnumerationOptions Everything =
        new() { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };

    private static readonly string[] Generated = ["target", "obj", "node_modules", "zig-cache", "zig-out", "nimcache"];

    /// <summary>A build folder of CMake's, and a Python environment.</summary>
    private static readonly string[] GeneratedMarks = ["CMakeCache.txt", "pyvenv.cfg"];

    /// <summary>The files outside hidden folders and those that tools have filled. Cargo's settings count.</summary>
    public static IEnumerable<FileInfo> Sources(string folder) => new DirectoryInfo(folder)
        .EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = FileAttributes.None })
        .Where(entry => entry.Name[0] != '.' || entry.Name == ".cargo")
        .SelectMany(entry => entry switch
        {
            FileInfo file => [file],
            { LinkTarget: null } when !IsGenerated(entry) => Sources(entry.FullName),
            _ => [],
        });

    public static IEnumerable<FileInfo> Files(string folder) =>
        new DirectoryInfo(folder).EnumerateFiles("*", Everything);

    public static long Size(string folder)
    {
        try
        {
            return Files(folder).Sum(file => file.Length);
        }
        catch (IOException)
        {
            // Another process is changing it, and trims the cache when it is done.
            return 0;
        }
    }

    public static void Delete(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return;
        }

        if (OperatingSystem.IsWindows())
        {
            // Windows deletes no read-only file, and git's objects are such.
            foreach (var file in Files(folder))
            {
                file.IsReadOnly = false;
            }
        }

        Directory.Delete(folder, recursive: true);
    }

    private static bool IsGenerated(FileSystemInfo folder) => Generated.Contains(folder.Name)
        || GeneratedMarks.Any(mark => File.Exists(Path.Combine(folder.FullName, mark)));
}
