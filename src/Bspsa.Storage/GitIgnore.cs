namespace Bspsa.Storage;

/// <summary>Keeps a data folder, which is often inside the engine's repository, out of <c>git add -A</c>.</summary>
internal static class GitIgnore
{
    private const string FileName = ".gitignore";
    private const string Everything = "*\n";
    private const string OnlyOurs = $"/{SqliteDatabase.FileName}*\n/locks/\n/private/\n";

    private static readonly string[] Folders = ["locks", "private"];

    /// <summary>Writes the files that are missing. The folder is listed only the first time.</summary>
    public static void Write(string folder)
    {
        try
        {
            var path = Path.Combine(folder, FileName);
            if (!Path.Exists(path))
            {
                // A folder that has other files, such as a repository's top, keeps those in git.
                var isOurs = Directory.EnumerateFileSystemEntries(folder).All(IsOurs);
                File.WriteAllText(path, isOurs ? Everything : OnlyOurs);
            }

            // The user's own file may have been there first, so our folders do not count on it.
            foreach (var inner in Folders.Select(name => Path.Combine(folder, name, FileName)))
            {
                if (Directory.Exists(Path.GetDirectoryName(inner)) && !Path.Exists(inner))
                {
                    File.WriteAllText(inner, Everything);
                }
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A store that can only be read must still open.
        }
    }

    private static bool IsOurs(string path)
    {
        var name = Path.GetFileName(path);
        return Folders.Contains(name) || name.StartsWith(SqliteDatabase.FileName, StringComparison.Ordinal);
    }
}
