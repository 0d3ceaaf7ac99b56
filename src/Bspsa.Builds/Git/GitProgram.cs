using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Bspsa.Core;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Git;

/// <summary>Runs git in one repository. No shell sees its arguments.</summary>
internal sealed class GitProgram(string folder, CancellationToken cancellation)
{
    public string Folder => folder;

    /// <summary>Added to our own environment.</summary>
    public Dictionary<string, string> Variables { get; } = new() { ["GIT_OPTIONAL_LOCKS"] = "0" };

    /// <summary>Its output, or null if it failed.</summary>
    public string? Try(params string[] arguments) => Finish(arguments) is (0, var output, _) ? output : null;

    /// <exception cref="InputException"><paramref name="failure"/>, with what git said.</exception>
    public string Run(string failure, params string[] arguments)
    {
        var (code, output, errors) = Finish(arguments);
        var said = errors == "" ? OutputTail.Printable(Encoding.UTF8.GetBytes(output)) : errors;
        return code == 0 ? output : throw new InputException($"{failure}:\n  {said.ReplaceLineEndings("\n  ")}");
    }

    public Process Start(params string[] arguments)
    {
        var start = new ProcessStartInfo("git", ["-C", folder, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };

        // A hook that runs us has these set for its own repository.
        foreach (var name in new[] { "GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE" })
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        if (Console.IsInputRedirected)
        {
            start.Environment["GIT_TERMINAL_PROMPT"] = "0";
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new InputException($"this needs git, which could not be started: {failure.Message}");
        }
    }

    private (int Code, string Output, string Errors) Finish(string[] arguments)
    {
        using var git = Start(arguments);
        using var stop = cancellation.Register(() => git.Kill(entireProcessTree: true));
        git.StandardInput.Close();
        var errors = git.StandardError.ReadToEndAsync(CancellationToken.None);
        var output = git.StandardOutput.ReadToEnd();
        git.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return (git.ExitCode, output.TrimEnd('\n'), OutputTail.Printable(Encoding.UTF8.GetBytes(errors.Result)));
    }
}
