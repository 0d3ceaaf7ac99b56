using Bspsa.Core;
using Bspsa.Matches.Processes;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Requests;

/// <summary>The name under which a tune is stored.</summary>
internal static class TuneName
{
    private const int Longest = 100;
    private const int LongestDefault = Longest / 2;

    public static string Read(GivenSettings settings)
    {
        if (settings.One(Keys.Name) is not { } given)
        {
            var file = Path.GetFileNameWithoutExtension(NamesakeOf(settings).Replace('\\', '/'));
            return Stem(file, LongestDefault) ?? "tune";
        }

        if (given.Text is { Length: 0 or > Longest } or "." or ".." || !given.Text.All(IsAllowed))
        {
            throw new InputException(
                $"{given.Where} must have 1 to {Longest} characters, and none of / \\ {TuneSpec.Separator}");
        }

        return given.Text;
    }

    /// <summary>As much of the text as a name can hold, or null.</summary>
    public static string? Stem(string text, int longest)
    {
        var stem = string.Concat(text.Where(IsAllowed).Take(longest));
        return stem.Trim('.').Length > 0 ? stem : null;
    }

    public static InputException Cancelled(string name) =>
        new($"'{name}' was cancelled. `bspsa resume` undoes that, and a new --name starts again.");

    /// <summary>The name, or else the first of NAME-2, NAME-3 and so on, that is not taken.</summary>
    public static string Unused(string name, IReadOnlySet<string> taken)
    {
        var unused = name;
        for (var number = 2; taken.Contains(unused); number++)
        {
            var ending = $"-{number}";
            unused = name[..Math.Min(name.Length, Longest - ending.Length)] + ending;
        }

        return unused;
    }

    /// <summary>The file or folder that a tune with no name is named after.</summary>
    private static string NamesakeOf(GivenSettings settings)
    {
        if ((settings.File ?? settings.Text(Keys.Engine)) is { } file)
        {
            return file;
        }

        if (settings.One(Keys.Repo) is { } repo)
        {
            return SourceRequest.Location(repo).TrimEnd('/');
        }

        // The script that follows an interpreter, or else the program.
        return settings.Text(Keys.Judge) is { } command
            ? CommandWords.Split(command).Take(2).LastOrDefault(word => !word.StartsWith('-'), "")
            : "";
    }

    private static bool IsAllowed(char character) =>
        !char.IsControl(character) && character is not ('/' or '\\' or TuneSpec.Separator);
}
