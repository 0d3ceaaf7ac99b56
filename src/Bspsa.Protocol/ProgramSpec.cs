using System.Text.RegularExpressions;
using Bspsa.Matches.Processes;

namespace Bspsa.Protocol;

internal sealed partial class ProgramSpec
{
    /// <summary>The file that is the program: its script, where an interpreter runs it.</summary>
    public string MainFile => Interpreter().IsMatch(System.IO.Path.GetFileName(Path))
        ? Arguments.Select(argument => System.IO.Path.Combine(Directory, argument)).FirstOrDefault(File.Exists) ?? Path
        : Path;

    public Launch ToLaunch() => Launch.Of(Path, Arguments, Directory);

    [GeneratedRegex(
        @"^(python|pypy|node|java|dotnet|mono|wine|ruby|perl|bash|sh)[0-9.]*(\.exe)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Interpreter();
}
