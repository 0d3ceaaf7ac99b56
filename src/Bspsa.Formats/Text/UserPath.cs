using Bspsa.Core;

namespace Bspsa.Formats.Text;

/// <summary>Paths as people write them.</summary>
internal static class UserPath
{
    /// <summary>The full path. A backslash separates folders, unless a file really has one in its name.</summary>
    public static string Resolve(string path, string baseDirectory)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new InputException($"{Mistakes.Quote(path)} is not a path; name a file or folder");
        }

        var literal = Full(path, baseDirectory);
        return path.Contains('\\') && !Path.Exists(literal) ? Full(path.Replace('\\', '/'), baseDirectory) : literal;
    }

    private static string Full(string path, string baseDirectory)
    {
        if (path is "~" or ['~', '/', ..])
        {
            path = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..];
        }

        return Path.GetFullPath(Path.Combine(baseDirectory, path));
    }
}
