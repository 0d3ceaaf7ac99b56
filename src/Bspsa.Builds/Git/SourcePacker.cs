using System.Diagnostics;
using System.Formats.Tar;
using System.Globalization;
using System.Text;
using Bspsa.Builds.Caching;
using Bspsa.Core;

namespace Bspsa.Builds.Git;

/// <summary>
/// Writes a commit's files, with its submodules', as a tar that depends on nothing but their content. It reads git's
/// objects, since <c>git archive</c> leaves out submodules and a checkout depends on the machine's settings.
/// </summary>
internal sealed class SourcePacker(BuildCache cache, CancellationToken cancellation)
{
    private const int DeepestSubmodule = 8;
    private const string GitLinkMode = "120000";
    private const string GitRunnableMode = "100755";

    /// <summary>Contents to use in place of the commit's, by path.</summary>
    public IReadOnlyDictionary<string, byte[]> Replacements { get; init; } = new Dictionary<string, byte[]>();

    /// <summary>The submodules that could not be had. A build may not need them.</summary>
    public List<string> Omissions { get; } = [];

    public static GnuTarEntry Entry(TarEntryType type, string path, bool isRunnable) => new(type, path)
    {
        ModificationTime = DateTimeOffset.UnixEpoch,
        Mode = (UnixFileMode)(isRunnable ? 0b111_101_101 : 0b110_100_100),
    };

    public void Pack(GitRepository repository, string commit, Stream output)
    {
        using var tar = new TarWriter(output, TarEntryFormat.Gnu, leaveOpen: true);
        Add(tar, repository, commit, prefix: "", depth: 0);
    }

    /// <summary>As git reads one: each <c>../</c> takes a part off the superproject's own.</summary>
    private static string Absolute(string url, string parent)
    {
        if (!url.StartsWith("./", StringComparison.Ordinal) && !url.StartsWith("../", StringComparison.Ordinal))
        {
            return url;
        }

        foreach (var part in url.Split('/').Where(part => part is not ("." or "")))
        {
            parent = parent.TrimEnd('/', '\\');
            parent = part == ".."
                ? parent[..(parent.LastIndexOfAny(['/', '\\', ':']) + 1)]
                : $"{parent}{(parent.EndsWith(':') ? "" : "/")}{part}";
        }

        return parent;
    }

    private static bool IsOnThisMachine(string location) =>
        !GitRepository.IsUrl(location) || location.StartsWith("file:", StringComparison.OrdinalIgnoreCase);

    private static void AddFile(TarWriter tar, Process objects, string mode, string id, string path)
    {
        objects.StandardInput.Write($"{id}\n");
        objects.StandardInput.Flush();
        var stream = objects.StandardOutput.BaseStream;
        var header = new StringBuilder();
        while (stream.ReadByte() is >= 0 and not '\n' and var next)
        {
            header.Append((char)next);
        }

        var size = header.ToString().Split(' ') is [_, "blob", var digits]
            ? long.Parse(digits, CultureInfo.InvariantCulture)
            : throw new InputException($"git cannot read {path}; run `git fsck`");
        using var content = new Slice(stream, size);
        var isLink = mode == GitLinkMode;
        var entry = Entry(isLink ? TarEntryType.SymbolicLink : TarEntryType.RegularFile, path, mode == GitRunnableMode);
        if (isLink)
        {
            using var target = new StreamReader(content);
            entry.LinkName = target.ReadToEnd();
        }
        else
        {
            entry.DataStream = content;
        }

        tar.WriteEntry(entry);
        stream.ReadByte();
    }

    private void Add(TarWriter tar, GitRepository repository, string commit, string prefix, int depth)
    {
        var listing = repository.Git.Run($"cannot read {commit}", "ls-tree", "-r", "-z", "--full-tree", commit);
        using var objects = repository.Git.Start("cat-file", "--batch");
        try
        {
            foreach (var row in listing.Split('\0', StringSplitOptions.RemoveEmptyEntries))
            {
                cancellation.ThrowIfCancellationRequested();
                var words = row[..row.IndexOf('\t')].Split(' ');
                var mode = words[0];
                var kind = words[1];
                var id = words[2];
                var path = row[(row.IndexOf('\t') + 1)..];
                if (Replacements.TryGetValue(prefix + path, out var bytes))
                {
                    var entry = Entry(TarEntryType.RegularFile, prefix + path, mode == GitRunnableMode);
                    entry.DataStream = new MemoryStream(bytes);
                    tar.WriteEntry(entry);
                    continue;
                }

                if (kind == "blob")
                {
                    AddFile(tar, objects, mode, id, prefix + path);
                    continue;
                }

                if (depth >= DeepestSubmodule)
                {
                    throw new InputException($"the submodule {prefix}{path} lies too deep");
                }

                using var inner = Submodule(repository, commit, path, id);
                if (inner is not null)
                {
                    Add(tar, inner, id, $"{prefix}{path}/", depth + 1);
                }
            }
        }
        finally
        {
            objects.Kill();
        }
    }

    /// <summary>Its checkout, which may hold commits that are not pushed, or else its URL, or else null.</summary>
    private GitRepository? Submodule(GitRepository parent, string commit, string path, string wanted)
    {
        var top = parent.IsRemote ? null : parent.Git.Try("rev-parse", "--show-toplevel");
        if (top is not null && Path.Exists(Path.Combine(top, path, ".git")))
        {
            var checkout = new GitRepository(Path.Combine(top, path), cache, cancellation);
            if (checkout.Find(wanted) is not null)
            {
                return checkout;
            }
        }

        var settings = (parent.Git.Try("config", "-z", "--list", "--blob", $"{commit}:.gitmodules") ?? "")
            .Split('\0').Select(row => row.Split('\n', 2)).Where(row => row.Length == 2).ToList();
        var key = settings.Find(row => row[0].EndsWith(".path", StringComparison.Ordinal) && row[1] == path)?[0];
        string? Setting(string name) => settings.Find(row => row[0] == $"{key![..^"path".Length]}{name}")?[1];
        if (key is null || Setting("update") == "none" || Setting("url") is not { } url)
        {
            return null;
        }

        var origin = parent.IsRemote ? null : parent.Git.Try("config", "remote.origin.url");
        url = Absolute(url, origin ?? top ?? parent.Location);
        GitRepository? inner = null;
        try
        {
            if (IsOnThisMachine(url) && !IsOnThisMachine(parent.Location))
            {
                throw new InputException($"a remote repository may not name the local folder {url}");
            }

            inner = new GitRepository(url, cache, cancellation);
            return inner.Find(wanted) is not null
                ? inner
                : throw new InputException($"{GitRepository.Shown(url)} lacks its commit {wanted}; push it");
        }
        catch (InputException gone)
        {
            inner?.Dispose();
            Omissions.Add($"the submodule {path} is left out: {gone.Message.Split('\n')[0].TrimEnd(':')}");
            return null;
        }
    }
}
