using Bspsa.Builds.Building;

namespace Bspsa.Builds.Git;

/// <summary>
/// A history of one commit about an unpacked source, for builds that run git. It is the same everywhere.
/// </summary>
internal static class StandInRepository
{
    public static void Create(string folder, CancellationToken cancellation)
    {
        if (Toolchain.Locate("git") is null)
        {
            return;
        }

        var git = new GitProgram(folder, cancellation);
        foreach (var role in new[] { "AUTHOR", "COMMITTER" })
        {
            git.Variables[$"GIT_{role}_NAME"] = "bspsa";
            git.Variables[$"GIT_{role}_EMAIL"] = "bspsa@localhost";
            git.Variables[$"GIT_{role}_DATE"] = "2000-01-01T00:00:00Z";
        }

        // No step runs a hook or signs, whatever the user's settings. Without init, the rest would reach an outer one.
        if (git.Try("init", "--quiet", "--template=") is not null
            && git.Try("-c", "core.compression=0", "-c", "core.autocrlf=false", "add", "--all", "--force") is not null
            && git.Try("write-tree") is { } tree && git.Try("commit-tree", "-m", "Source", tree) is { } commit)
        {
            git.Try("update-ref", "HEAD", commit);
            git.Try(
                "-c", "tag.gpgSign=false", "-c", "tag.forceSignAnnotated=false", "tag", "-a", "-m", "Source", "bspsa");
        }
    }
}
