namespace Bspsa.Builds.Git;

/// <summary>The files that git sees as renamed between a commit and the working tree.</summary>
internal static class FileRenames
{
    /// <summary>A status, the old path and the new.</summary>
    private const int FieldsInRow = 3;

    /// <summary>
    /// New paths by old ones, from the top, where <paramref name="git"/> must run. None without the commit.
    /// </summary>
    public static Dictionary<string, string> Since(GitProgram git, string commit)
    {
        var rows = commit is [_, ..] && commit.All(char.IsAsciiHexDigit)
            ? git.Try("diff", "--no-ext-diff", "--find-renames", "--diff-filter=R", "--name-status", "-z", commit, "--")
            : null;
        return (rows ?? "").Split('\0', StringSplitOptions.RemoveEmptyEntries).Chunk(FieldsInRow)
            .ToDictionary(row => row[1], row => row[2]);
    }
}
