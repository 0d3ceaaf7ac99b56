using System.Security.Cryptography;
using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Matches.Processes;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>
/// Finds the engine or the judge that the user named. It runs in the folder that the name is relative to.
/// </summary>
internal static class ProgramLocator
{
    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>Debian installs engines here, and it is not on root's PATH.</summary>
    private const string GamesFolder = "/usr/games";

    public static ProgramSpec Engine(Given given, IEnumerable<string> arguments)
    {
        var program = Locate(given, given.Text, arguments);
        return new ProgramSpec(program) { Digest = Digest(program) };
    }

    public static ProgramSpec Judge(Given given)
    {
        var words = CommandWords.Split(given.Text);
        return Locate(given, words[0], words.Skip(1));
    }

    /// <summary>The SHA-256 of an engine's file.</summary>
    public static string Digest(ProgramSpec engine) => Digest(engine.MainFile, "the engine");

    public static string Digest(string path, string what)
    {
        try
        {
            using var file = File.OpenRead(path);
            return Convert.ToHexStringLower(SHA256.HashData(file));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot read {what} {path}: {failure.Message}");
        }
    }

    private static ProgramSpec Locate(Given given, string name, IEnumerable<string> arguments)
    {
        var isBare = name.AsSpan().IndexOfAny('/', '\\') < 0;
        var files = Candidates(name, given.Directory, isBare).Where(File.Exists).ToList();
        if (files.FirstOrDefault(IsRunnable) is { } path)
        {
            return new ProgramSpec { Path = path, Arguments = { arguments }, Directory = given.Directory };
        }

        var problem = files switch
        {
            [var file, ..] => $"{file} is not executable; run chmod +x on it",
            _ when isBare =>
                $"there is no program '{name}' in {given.Directory}, on PATH or in {GamesFolder}; give its path",
            _ => $"there is no file {UserPath.Resolve(name, given.Directory)}; check the path",
        };
        throw new InputException($"{given.Where}: {problem}");
    }

    private static IEnumerable<string> Candidates(string name, string directory, bool isBare)
    {
        if (name.Length == 0 || name.Contains('\0'))
        {
            return [];
        }

        string[] paths = isBare ? PlacesOf(name, directory) : [UserPath.Resolve(name, directory)];
        return paths.SelectMany<string, string>(path => OperatingSystem.IsWindows() ? [$"{path}.exe", path] : [path])
            .Select(Path.GetFullPath);
    }

    private static string[] PlacesOf(string name, string directory)
    {
        var onPath = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        string[] folders = [directory, .. onPath, GamesFolder];

        // The sample engine lies beside us.
        var bundled = Path.Combine(AppContext.BaseDirectory, $"{name}.dll");
        return [.. folders.Select(folder => Path.Combine(folder, name)), bundled];
    }

    private static bool IsRunnable(string path) => OperatingSystem.IsWindows() || Launch.IsAssembly(path)
        || (File.GetUnixFileMode(path) & Executable) != 0;
}
