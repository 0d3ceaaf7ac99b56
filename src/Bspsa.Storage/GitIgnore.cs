namespace Bspsa.Storage;

/// <summary>Keeps a data folder, which is often inside the engine's repository, out of <c>git add -A</c>.</summary>
internal static class GitIgnore
{
    private const string FileName = ".gitignore";
    private const string Everything = "*\n";

    private static readonly string[] Folders = ["locks", "private"];

    /// <summary>A folder that has other files, such as a repository's top, keeps those in git.</summary>
    public static void Write(string folder)
    {
        try
        {
            var isOurs = Directory.EnumerateFileSystemEntries(folder).All(IsOurs);
            Create(folder, isOurs ? Everything : $"/{SqliteDatabase.FileName}*\n/locks/\n/private/\n");
            if (!isOurs)
            {
                // The user's own file may have been there first.
                Folders.Select(name => Path.Combine(folder, name)).Where(Directory.Exists).ToList()
                    .ForEach(inner => Create(inner, Everything));
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A store that can only be read must still open.
        }
    }

    private static bool IsOurs(string path) => Path.GetFileName(path) is var name && name == FileName
        ? File.ReadAllText(path) == Everything
        : Folders.Contains(name) || name.StartsWith(SqliteDatabase.FileName, StringComparison.Ordinal);

    private static void Create(string folder, string patterns)
    {
        if (!Path.Exists(Path.Combine(folder, FileName)))
        {
            File.WriteAllText(Path.Combine(folder, FileName), patterns);
        }
    }
}
