using System.Text.RegularExpressions;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>The files that options name, such as a network. They are as much the engine as its code is.</summary>
internal static partial class OptionFiles
{
    /// <summary>The engine's program with their digests, by the option's name. A default counts too.</summary>
    public static ProgramSpec With(ProbedEngine engine, SideOptions options, Dictionary<string, string> own)
    {
        var program = engine.Program;
        string[] folders = [program.Directory, Path.GetDirectoryName(program.MainFile) ?? ""];
        var files =
            from option in engine.Declaration.Options
            where option.Type == "string" && !Written().IsMatch(option.Name)
            let value = options.ValueOf(option, own)
            let path = folders.Select(folder => Path.Combine(folder, value)).FirstOrDefault(File.Exists)
            where path is not null && HasContent(path)
            select (option.Name, ProgramLocator.Digest(path, $"the file of '{option.Name}',"));
        return new ProgramSpec(program) { Files = { files.ToDictionary() } };
    }

    /// <summary>The options whose file is no longer what it was.</summary>
    public static IEnumerable<string> Changed(ProgramSpec was, ProgramSpec now) =>
        was.Files.Where(file => now.Files.GetValueOrDefault(file.Key) != file.Value).Select(file => file.Key);

    /// <summary>A device or a pipe has no length, and may have no end.</summary>
    private static bool HasContent(string path)
    {
        var file = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        return file is FileInfo { Exists: true, Length: > 0 };
    }

    /// <summary>Files that the engine itself writes to.</summary>
    [GeneratedRegex("log(?!i)|learn|output|experience|hash|debug", RegexOptions.IgnoreCase)]
    private static partial Regex Written();
}
