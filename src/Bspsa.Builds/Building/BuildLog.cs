using System.Text;
using System.Text.RegularExpressions;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Building;

/// <summary>A file with all that a build has printed. Its first error is seldom among its last lines.</summary>
internal sealed partial class BuildLog(string path) : IDisposable
{
    /// <summary>A build that prints for ever must not fill the disk.</summary>
    private const int MostBytes = 16 << 20;

    /// <summary>An output of so few lines is shown whole.</summary>
    private const int FewLines = 10;

    /// <summary>A compiler quotes the source on the lines after its error.</summary>
    private const int LinesOfError = 5;

    private readonly FileStream _file = new(path, FileMode.Create, FileAccess.ReadWrite, FileShare.ReadWrite);

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (_file.Length < MostBytes)
        {
            _file.Write(bytes);
        }
    }

    /// <summary>Lines for the end of the message that the build has failed.</summary>
    public string Evidence(ToolRun run)
    {
        _file.Position = 0;
        using var reader = new StreamReader(_file, leaveOpen: true);
        var lines = OutputTail.Printable(Encoding.UTF8.GetBytes(reader.ReadToEnd())).Split('\n');
        if (lines.Length <= FewLines)
        {
            return run.Evidence;
        }

        var first = Array.FindIndex(lines, Error().IsMatch);
        var shown = first < 0 || run.IsTimedOut
            ? run.Evidence
            : $" Its first error was:{ToolRun.Quote(lines.Skip(first).Take(LinesOfError))}";
        return $"{shown}\n  All of its output is in {path}";
    }

    public void Dispose() => _file.Dispose();

    /// <summary>As compilers, linkers, shells and make write one. A flag such as -Werror is none.</summary>
    [GeneratedRegex(
        @"(^|[\s:])error( \w+\d|\[\w+\])?:|undefined reference|: (command )?not found$|^g?make\S*: \*\*\*",
        RegexOptions.IgnoreCase)]
    private static partial Regex Error();
}
