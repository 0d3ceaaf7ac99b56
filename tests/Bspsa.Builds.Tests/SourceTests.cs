using System.Formats.Tar;
using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Core;

namespace Bspsa.Builds.Tests;

public sealed class SourceTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_folder_and_its_URL_give_the_same_bytes_with_submodules_within_submodules()
    {
        new Repository(_scratch.PathOf("inner")).With("deep.h", "deep").Commit();
        var library = new Repository(_scratch.PathOf("library")).With("probe.c", "probe");
        library.Git("submodule", "add", "../inner", "inner");
        library.Commit();
        var name = $"-rf {new string('é', 100)}; $(x).c";
        var engine = new Repository(_scratch.PathOf("engine")).With(name, "a\r\nb")
            .With(".gitattributes", "*.c export-ignore");
        File.CreateSymbolicLink(Path.Combine(engine.Folder, "link"), name);
        engine.Git("submodule", "add", "../library", "third party/tb");
        engine.Commit();
        library.With("probe.c", "later").Commit();

        var hash = _scratch.Pack(engine.Folder);
        SourceUnpacker.Unpack(new Blobs(_scratch.Cache).PathOf(hash), _scratch.PathOf("out"));

        string Read(string path) => File.ReadAllText(_scratch.PathOf($"out/{path}"));
        Assert.Equal(
            ["a\r\nb", "a\r\nb", "probe", "deep"],
            new[] { name, "link", "third party/tb/probe.c", "third party/tb/inner/deep.h" }.Select(Read));
        engine.Commit("Only a new message");
        Assert.Equal(hash, _scratch.Pack($"file://{engine.Folder}", "main"));
        // Stored tunes hold such hashes, and pack their commits again when the cache has lost them.
        Assert.StartsWith("92aef0d8a243ea5d3232f35f06d0c46a7c07c84c", hash);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("update = none", 0)]
    public void A_submodule_that_is_gone_or_not_wanted_is_left_out(string setting, int omissions)
    {
        var engine = new Repository(_scratch.PathOf("engine"))
            .With(
                ".gitmodules",
                $"[submodule \"nets\"]\npath = nets\nurl = file://{_scratch.PathOf("gone")}\n{setting}\n");
        engine.Git("add", ".");
        engine.Git("update-index", "--add", "--cacheinfo", $"160000,{new string('1', 40)},nets");
        engine.Git("commit", "--message", "Begin");
        using var repository = new GitRepository(engine.Folder, _scratch.Cache, default);
        var packer = new SourcePacker(_scratch.Cache, default);

        packer.Pack(repository, "HEAD", Stream.Null);

        Assert.Equal(
            omissions,
            packer.Omissions.Count(one => one.StartsWith("the submodule nets is left out", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_URL_is_fetched_again_and_a_ref_on_no_branch_is_asked_for()
    {
        var engine = new Repository(_scratch.PathOf("engine"));
        string Resolve(string revision)
        {
            using var repository = new GitRepository($"file://{engine.Folder}", _scratch.Cache, default);
            return repository.Resolve(revision);
        }

        var first = engine.Commit("First");
        Assert.Equal(first, Resolve("main"));
        var second = engine.Commit("Second");
        var proposed = engine.Git("commit-tree", "-m", "Proposed", "HEAD^{tree}");
        engine.Git("update-ref", "refs/pull/1/head", proposed);

        Assert.Equal([second, first, proposed], [Resolve("main"), Resolve("HEAD~1"), Resolve("pull/1/head")]);
    }

    [Theory]
    [InlineData("https://user:token@example.org/a.git", true, "https://example.org/a.git")]
    [InlineData("git@example.org:a/b", true, "git@example.org:a/b")]
    [InlineData("C:\\engines\\a", false, "C:\\engines\\a")]
    [InlineData("ext::sh -c x", false, "ext::sh -c x")]
    [InlineData("-oProxyCommand=x:y", false, "-oProxyCommand=x:y")]
    public void A_URL_is_told_from_a_folder_and_shown_without_its_secret(string text, bool isUrl, string shown) =>
        Assert.Equal((isUrl, shown), (GitRepository.IsUrl(text), GitRepository.Shown(text)));

    [Theory]
    [InlineData("../escaped")]
    [InlineData("a/../../escaped")]
    [InlineData("../out-escaped")]
    public void A_name_that_leaves_the_folder_is_refused(string name)
    {
        var refusal = Assert.Throws<InputException>(() => Unpack(new GnuTarEntry(TarEntryType.RegularFile, name)));

        Assert.Contains("lies outside the source", refusal.Message);
        Assert.Empty(Directory.GetFiles(_scratch.Folder, "*escaped"));
    }

    [Fact]
    public void Nothing_is_written_through_a_link_and_no_link_leads_out()
    {
        static GnuTarEntry Link(string name, string target) =>
            new(TarEntryType.SymbolicLink, name) { LinkName = target };

        Unpack(
            Link("up", ".."), new GnuTarEntry(TarEntryType.RegularFile, "up/escaped"), Link("root", _scratch.Folder),
            Link("here", "."), Link("climb", "here/.."), Link("here/again", ".."));

        Assert.False(File.Exists(_scratch.PathOf("escaped")));
        Assert.All(
            new DirectoryInfo(_scratch.PathOf("out")).EnumerateFileSystemInfos(),
            entry => Assert.Null(entry.LinkTarget));
        Assert.Throws<InputException>(
            () => Unpack(new GnuTarEntry(TarEntryType.HardLink, "hard") { LinkName = "../x" }));
    }

    private void Unpack(params TarEntry[] entries)
    {
        using (var tar = new TarWriter(File.Create(_scratch.PathOf("source.tar"))))
        {
            foreach (var entry in entries)
            {
                tar.WriteEntry(entry);
            }
        }

        SourceUnpacker.Unpack(_scratch.PathOf("source.tar"), _scratch.PathOf("out"));
    }
}
