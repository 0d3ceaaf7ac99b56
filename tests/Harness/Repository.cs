using System.Diagnostics;

namespace Bspsa.Harness;

/// <summary>A git repository that a test makes.</summary>
internal sealed class Repository
{
    public Repository(string folder)
    {
        Folder = folder;
        Directory.CreateDirectory(folder);
        Git("init", "--quiet", "--initial-branch=main");
    }

    public string Folder { get; }

    public Repository With(string name, string text)
    {
        var path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return this;
    }

    /// <summary>Commits every change, and returns the commit.</summary>
    public string Commit(string message = "Change something")
    {
        Git("add", "--all");
        Git("commit", "--quiet", "--allow-empty", "--message", message);
        return Git("rev-parse", "HEAD");
    }

    public string Git(params string[] arguments)
    {
        string[] settings = ["user.name=Test", "user.email=test@example.org", "protocol.file.allow=always"];
        var start = new ProcessStartInfo("git", [.. settings.SelectMany(one => new[] { "-c", one }), .. arguments])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["GIT_CONFIG_GLOBAL"] = "/dev/null" },
        };
        using var git = Process.Start(start)!;
        var output = git.StandardOutput.ReadToEnd();
        var errors = git.StandardError.ReadToEnd();
        git.WaitForExit();
        Assert.True(git.ExitCode == 0, errors);
        return output.Trim();
    }
}
