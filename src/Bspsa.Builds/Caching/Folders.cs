namespace Bspsa.Builds.Caching;

/// <summary>Whole folders. A link is never followed.</summary>
internal static class Folders
{
    private static readonly EnumerationOptions Everything =
        new() { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };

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

        // Windows deletes no read-only file, and git's objects are such.
        foreach (var file in OperatingSystem.IsWindows() ? Files(folder) : [])
        {
            file.IsReadOnly = false;
        }

        Directory.Delete(folder, recursive: true);
    }
}
