using Bspsa.Core;
using Bspsa.Matches.Processes;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>The name under which a tune is stored.</summary>
internal static class TuneName
{
    private const int Longest = 100;

    public static string Read(GivenSettings settings)
    {
        if (settings.One(Keys.Name) is { } given)
        {
            return given.Text is { Length: > 0 and <= Longest } and not ("." or "..") && given.Text.All(IsAllowed)
                ? given.Text
                : throw new InputException(
                    $"{given.Where} must have 1 to {Longest} characters, and none of / \\ {TuneSpec.Separator}");
        }

        var source = settings.File ?? settings.Text(Keys.Engine)
            ?? (settings.Has(Keys.Repo) ? SourcePlanner.Location(settings).TrimEnd('/') : null)
            ?? JudgeFile(settings.Text(Keys.Judge));
        return Stem(Path.GetFileNameWithoutExtension(source.Replace('\\', '/')), Longest / 2) ?? "tune";
    }

    /// <summary>As much of the text as a name can hold, or null.</summary>
    public static string? Stem(string text, int longest) =>
        string.Concat(text.Where(IsAllowed).Take(longest)) is var stem && stem.Trim('.').Length > 0 ? stem : null;

    public static InputException Cancelled(string name) =>
        new($"'{name}' was cancelled. What it played is kept; to start again, give a new --name.");

    /// <summary>The script that follows an interpreter, or else the program.</summary>
    private static string JudgeFile(string? command) =>
        command is null ? "" : CommandWords.Split(command).Take(2).LastOrDefault(word => !word.StartsWith('-'), "");

    private static bool IsAllowed(char character) =>
        !char.IsControl(character) && character is not ('/' or '\\' or TuneSpec.Separator);
}
