using System.Globalization;
using System.Text.RegularExpressions;
using Bspsa.Builds.Applying;
using Bspsa.Core;

namespace Bspsa.Builds.Git;

/// <summary>A commit of the files that hold a tune's values, and of nothing else that the author has changed.</summary>
internal sealed partial class ValuesCommit
{
    private readonly GitProgram _git;
    private readonly string[] _files;

    /// <exception cref="InputException">
    /// Such a commit cannot be made. It is better to know that before a build.
    /// </exception>
    public ValuesCommit(string folder, SourceEdit edit, CancellationToken cancellation)
    {
        _git = new GitProgram(folder, cancellation) { Variables = { ["GIT_LITERAL_PATHSPECS"] = "1" } };
        _git.Run(
            $"--commit needs a git repository with a commit, and {folder} is in none", "rev-parse", "--verify", "HEAD");
        _git.Run("git does not know who you are", "var", "GIT_COMMITTER_IDENT");
        var files = edit.Literals.GroupBy(one => one.Site!.File.Name)
            .Select(file => (Name: file.Key, Values: file, Edits: UncommittedEdits(file.Key)))
            .Where(file => file.Values.Any(one => one.IsChange) || file.Edits is not []).ToList();
        foreach (var (name, values, edits) in files)
        {
            // An earlier `apply` may have written the values already.
            if (_git.Try("cat-file", "-e", $"HEAD:./{name}") is null
                || edits.Exists(line => !values.Any(one => one.Site!.Line == line)))
            {
                throw new InputException(
                    $"{name} has changes of its own that are not committed here; commit or stash them first");
            }
        }

        _files = [.. files.Select(file => file.Name)];
    }

    /// <summary>Returns the commit, or null if the last one has the values already.</summary>
    public string? Make(string message)
    {
        if (_files is [] || _git.Try(["diff", "--quiet", "HEAD", "--", .. _files]) is not null)
        {
            return null;
        }

        _git.Run("git refused the commit", ["commit", "--quiet", "--only", "--message", message, "--", .. _files]);
        return _git.Run("cannot read the new commit", "rev-parse", "HEAD");
    }

    /// <summary>The lines that differ from the last commit's in more than their numbers are given as 0.</summary>
    private List<int> UncommittedEdits(string name)
    {
        var diff = _git.Run(
            $"cannot compare {name}",
            ["diff", "--no-ext-diff", "--no-textconv", "--no-color", "--text", "-U0", "--inter-hunk-context=0",
                "HEAD", "--", name]);
        return [.. Hunk().Matches(diff).SelectMany(hunk =>
        {
            List<string> Lines(string group) =>
                [.. hunk.Groups[group].Captures.Select(line => Number().Replace(line.Value, "0"))];
            return Lines("old").SequenceEqual(Lines("new"))
                ? Enumerable.Range(
                    int.Parse(hunk.Groups["line"].Value, CultureInfo.InvariantCulture), Lines("new").Count)
                : [0];
        })];
    }

    [GeneratedRegex(@"^@@ \S+ \+(?<line>\d+).*(\n(-(?<old>.*)|\+(?<new>.*)|\\.*))+", RegexOptions.Multiline)]
    private static partial Regex Hunk();

    [GeneratedRegex(@"-?(\b\d[\w.']*|\.\d+\w*)|\b([Tt]rue|[Ff]alse)\b")]
    private static partial Regex Number();
}
