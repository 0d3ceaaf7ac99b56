using Bspsa.Builds.Building;

namespace Bspsa.Builds.Git;

/// <summary>For a process that nobody watches, where a question from git or ssh would wait for ever.</summary>
internal static class GitPrompts
{
    private const string SshCommand = "GIT_SSH_COMMAND";

    /// <summary>
    /// Makes them fail in place of asking, from now on, also where a build starts them. Credential helpers and ssh's
    /// keys and agent still work.
    /// </summary>
    public static void Forbid()
    {
        Environment.SetEnvironmentVariable("GIT_TERMINAL_PROMPT", "0");

        // An empty one also keeps git from using core.askPass and SSH_ASKPASS.
        Environment.SetEnvironmentVariable("GIT_ASKPASS", "");
        Environment.SetEnvironmentVariable("GCM_INTERACTIVE", "never");

        // However ssh is started, it then puts its questions to a program that fails.
        Environment.SetEnvironmentVariable("SSH_ASKPASS", "false");
        Environment.SetEnvironmentVariable("SSH_ASKPASS_REQUIRE", "force");

        // OpenSSH before 8.4 ignores those.
        if (OpenSshCommand() is { } ssh)
        {
            Environment.SetEnvironmentVariable(SshCommand, $"{ssh} -o BatchMode=yes");
        }
    }

    /// <summary>The command that git would use. Null if that is another program, with flags of its own.</summary>
    private static string? OpenSshCommand()
    {
        if (Toolchain.Locate("git") is null)
        {
            return null;
        }

        var git = new GitProgram(Environment.CurrentDirectory, CancellationToken.None);
        var command = Environment.GetEnvironmentVariable(SshCommand) ?? git.Try("config", "--get", "core.sshCommand");
        if (command is null)
        {
            return Environment.GetEnvironmentVariable("GIT_SSH") is null ? "ssh" : null;
        }

        return Path.GetFileNameWithoutExtension(command.Split(' ')[0]) == "ssh" ? command : null;
    }
}
