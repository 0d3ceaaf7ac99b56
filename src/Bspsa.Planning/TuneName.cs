using Bspsa.Core;
using Bspsa.Matches.Processes;
using Bspsa.Planning.Settings;

namespace Bspsa.Planning;

/// <summary>The name under which a tune is stored.</summary>
internal static class TuneName
{
    /// <summary>Joins a tune's name to the rest of its verification's, so it is kept out of users' names.</summary>
    public const char Separator = '@';

    private const int Longest = 100;

    public static string Read(GivenSettings settings)
    {
        if (settings.One(Keys.Name) is { } given)
        {
            return given.Text is { Length: > 0 and <= Longest } and not ("." or "..") && given.Text.All(IsAllowed)
                ? given.Text
                : throw new InputException(
                    $"{given.Where} must have 1 to {Longest} characters, and none of / \\ {Separator}");
        }

        var source = settings.File ?? settings.Text(Keys.Engine) ?? JudgeFile(settings.Text(Keys.Judge));
        var stem = string.Concat(
            Path.GetFileNameWithoutExtension(source.Replace('\\', '/')).Where(IsAllowed).Take(Longest / 2));
        return stem.Trim('.').Length > 0 ? stem : "tune";
    }

    public static InputException Cancelled(string name) =>
        new($"'{name}' was cancelled. Its values can still be exported; to start again, give a new --name.");

    /// <summary>The script that follows an interpreter, or else the program.</summary>
    private static string JudgeFile(string? command) =>
        command is null ? "" : CommandWords.Split(command).Take(2).LastOrDefault(word => !word.StartsWith('-'), "");

    private static bool IsAllowed(char character) =>
        !char.IsControl(character) && character is not ('/' or '\\' or Separator);
}
