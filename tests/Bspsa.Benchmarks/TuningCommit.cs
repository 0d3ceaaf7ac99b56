using Bspsa.Builds.Applying;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Builds.Numbers;
using Bspsa.Formats.Parameters;

namespace Bspsa.Benchmarks;

/// <summary>A commit in which an author changed numbers, and where those numbers stood in its parent.</summary>
internal sealed class TuningCommit
{
    /// <summary><paramref name="scratch"/> is a folder for the packed sources.</summary>
    public TuningCommit(string location, string revision, string scratch)
    {
        var cache = new BuildCache(scratch, long.MaxValue);
        using var repository = new GitRepository(Path.GetFullPath(location), cache, default);
        var commit = repository.Resolve(revision);
        Parent = Tree(repository, $"{commit}^", scratch);
        var child = Tree(repository, commit, scratch);
        var paths = repository.Git.Run("cannot compare", "diff", "--name-only", "-z", $"{commit}^", commit).Split('\0')
            .Where(path => Parent.WhyUnreadable(path) is null && child.WhyUnreadable(path) is null);
        Changed = [.. paths.SelectMany(path => ChangedIn(Parent.Read(path), child.Read(path)))];
    }

    public SourceTree Parent { get; }

    /// <summary>The site of each one's digits.</summary>
    public List<NumberSite> Changed { get; }

    /// <summary>The files that a commit holds itself, without its submodules and whatever is no source.</summary>
    public static SourceTree Tree(GitRepository repository, string commit, string scratch)
    {
        Directory.CreateDirectory(scratch);
        var archive = Path.Combine(scratch, $"{Guid.NewGuid():N}.tar");
        var sources = repository.Git.Run($"cannot read {commit}", "ls-tree", "-r", "-z", "--name-only", commit)
            .Split('\0').Where(path => Dialect.Languages.Contains(Dialect.Of(path)));
        repository.Git.Run($"cannot pack {commit}", ["archive", "--output", archive, commit, "--", .. sources]);
        return SourceTree.OfArchive(archive);
    }

    /// <summary>The numbers that became other numbers, where the longest common run of tokens pairs them.</summary>
    private static IEnumerable<NumberSite> ChangedIn(SourceFile before, SourceFile after)
    {
        var old = Shapes(before.Code);
        var now = Shapes(after.Code);
        foreach (var (from, to) in CommonTokens(old, now))
        {
            // Code that was rewritten may have a number in the same place by chance.
            var isInPlace = before.Code[from - 1].Code == after.Code[to - 1].Code
                && before.Code[from + 1].Code == after.Code[to + 1].Code;
            if (before.Code[from].Kind == TokenKind.Number && isInPlace
                && SiteLiterals.OfToken(before.Code, from)?.Value != SiteLiterals.OfToken(after.Code, to)?.Value)
            {
                yield return SiteLiterals.SiteOf(before, before.Code[from].Start);
            }
        }
    }

    private static int[] Shapes(Code code) =>
    [
        .. Enumerable.Range(0, code.Count).Select(token =>
            code[token].Kind == TokenKind.Number ? 0 : code[token].Code.GetHashCode(StringComparison.Ordinal)),
    ];

    private static IEnumerable<(int From, int To)> CommonTokens(int[] old, int[] now)
    {
        var lengths = new ushort[old.Length + 1, now.Length + 1];
        for (var i = old.Length - 1; i >= 0; i--)
        {
            for (var j = now.Length - 1; j >= 0; j--)
            {
                lengths[i, j] = old[i] == now[j]
                    ? (ushort)(lengths[i + 1, j + 1] + 1)
                    : Math.Max(lengths[i + 1, j], lengths[i, j + 1]);
            }
        }

        var from = 0;
        var to = 0;
        while (from < old.Length && to < now.Length)
        {
            if (old[from] == now[to])
            {
                yield return (from, to);
                from++;
                to++;
            }
            else if (lengths[from + 1, to] >= lengths[from, to + 1])
            {
                from++;
            }
            else
            {
                to++;
            }
        }
    }
}
