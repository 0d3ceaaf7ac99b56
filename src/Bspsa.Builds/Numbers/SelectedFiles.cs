using System.Text.RegularExpressions;
using Bspsa.Builds.Applying;
using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Builds.Numbers;

/// <summary>Finds the files that a selection names.</summary>
internal static partial class SelectedFiles
{
    /// <summary>A file with more was written by a program.</summary>
    private const int MostNumbers = 100_000;

    /// <summary>A glob passes over what cannot be read, as long as it matches something that can.</summary>
    /// <exception cref="InputException">It names no source that a person wrote.</exception>
    public static List<SourceFile> Of(SourceTree tree, NumberSelection selection, string folder)
    {
        var paths = Matches(tree, selection, folder);
        if (paths is [])
        {
            var problem = selection.IsGlob ? "matches no file of the commit" : "is not in the commit";
            throw new InputException(
                $"--numbers {Mistakes.Quote(selection.Pattern)} {problem}; {Advice(tree, selection.Pattern, folder)}");
        }

        var usable = paths.FindAll(path => WhyUnusable(tree, path) is null);
        return usable is []
            ? throw new InputException($"--numbers: {Mistakes.Quote(paths[0])} {WhyUnusable(tree, paths[0])}")
            : usable.ConvertAll(tree.Read);
    }

    /// <summary>It counts without the lexer, which would take seconds over a network's weights.</summary>
    public static string? WhyUnusable(SourceTree tree, string path)
    {
        if (tree.WhyUnreadable(path) is { } why)
        {
            return why;
        }

        var count = 0;
        foreach (var _ in Digits().EnumerateMatches(tree.Read(path).Text))
        {
            count++;
            if (count > MostNumbers)
            {
                return $"holds over {MostNumbers:N0} numbers, so a program wrote it, and games cannot tune so many; "
                    + "name a file of the search";
            }
        }

        return null;
    }

    private static List<string> Matches(SourceTree tree, NumberSelection selection, string folder)
    {
        foreach (var pattern in new[] { Joined(folder, selection.Pattern), Joined("", selection.Pattern) })
        {
            if (tree.Contains(pattern))
            {
                return [pattern];
            }

            var glob = Glob(pattern);
            if (selection.IsGlob && tree.Paths.Where(path => glob.IsMatch(path)).ToList() is [_, ..] paths)
            {
                return paths;
            }
        }

        return [];
    }

    /// <summary>With no <c>.</c> or <c>..</c>, as git spells a path.</summary>
    private static string Joined(string folder, string path)
    {
        List<string> parts = [];
        foreach (var part in $"{folder}/{path}".Split('/').Where(part => part is not ("" or ".")))
        {
            if (part == ".." && parts is [.., not ".."])
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else
            {
                parts.Add(part);
            }
        }

        return string.Join('/', parts);
    }

    private static Regex Glob(string pattern) => new(
        $@"^{GlobPart().Replace(pattern, part => Translated(part.Value))}\z", RegexOptions.NonBacktracking);

    private static string Translated(string part) => part switch
    {
        "**/" => "(.*/)?",
        "**" => ".*",
        "*" => "[^/]*",
        "?" => "[^/]",
        ['[', .. var letters, ']'] => $"[{letters}]",
        ['{', .. var choices, '}'] => $"({string.Join('|', choices.Split(',').Select(Regex.Escape))})",
        _ => Regex.Escape(part),
    };

    private static string Advice(SourceTree tree, string pattern, string folder)
    {
        var asFolder = $"{Joined(folder, pattern)}/";
        if (tree.Paths.Any(path => path.StartsWith(asFolder, StringComparison.Ordinal)))
        {
            return $"it is a folder, so name a file in it, or all of them with '{pattern.TrimEnd('/')}/*'";
        }

        var sources = tree.Paths.Where(path => tree.WhyUnreadable(path) is null).ToList();
        var name = Path.GetFileName(pattern);
        var nearestName = Spelling.Nearest(name, sources.Select(path => Path.GetFileName(path)));
        var nearest = sources.Where(path => Path.GetFileName(path) == nearestName)
            .OrderBy(path => Path.GetDirectoryName(path) != Path.GetDirectoryName(Joined(folder, pattern)))
            .FirstOrDefault();
        return nearest is null
            ? "give its path from the repository's top, and commit it first if it is new"
            : $"did you mean {Mistakes.Quote(nearest)}?";
    }

    [GeneratedRegex(@"\*\*/|\*\*|\[[A-Za-z0-9]+\]|\[(a-z|A-Z|0-9)\]|\{[^{}]*\}|.")]
    private static partial Regex GlobPart();

    [GeneratedRegex(@"(?<![\w.])[0-9]")]
    private static partial Regex Digits();
}
