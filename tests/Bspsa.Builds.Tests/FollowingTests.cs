using System.Text;
using Bspsa.Builds.Applying;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Builds.Numbers;
using Bspsa.Core;

namespace Bspsa.Builds.Tests;

/// <summary>Values go in by their sites after the source has moved on, or into a patch for the tune's commit.</summary>
public sealed class FollowingTests : IDisposable
{
    private const string SearchFile = "src/my search.c";
    private const string Option = "int Tempo = 10;\n";
    private const string Razor = "int razor(int d) { return 240 + 30 * d; }\n";
    private const string White = "int white() { return 35; }\n";
    private const string Black = "int black() { return 35; }\n";
    private const string Source = Option + Razor + White + Black;

    private static readonly SitedNumber[] Numbers =
    [
        new("base", [new(SearchFile, 2, 27)], 240, IsReal: false),
        new("slope", [new(SearchFile, 2, 33)], 30, IsReal: false),
        new("pair", [new(SearchFile, 3, 22), new(SearchFile, 4, 22)], 35, IsReal: false),
    ];

    private static readonly NewValue[] Options = [new(new Parameter("Tempo", 10, 0, 30), 14)];

    private readonly Scratch _scratch = new();
    private readonly Repository _repository;

    public FollowingTests() => _repository = new Repository(_scratch.PathOf("engine")).With(SearchFile, Source);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Source, true)]
    [InlineData("int added;\n\n" + Option + Razor + "int more;\n" + White + Black, true)]
    [InlineData("int added;\n" + Source, false)]
    [InlineData(Black + White + Razor + Option, true)]
    [InlineData(Option + "  int razor(int d)  { return 240+30 * d; } // reformatted\r\n" + White + Black, false)]
    public void Sites_are_followed_and_a_second_run_changes_nothing(string later, bool isCommitted)
    {
        var sited = Tune();
        _repository.With(SearchFile, later);
        if (isCommitted)
        {
            _repository.Commit();
        }

        var edit = new SourceEdit(_repository.Folder, Options, sited: sited);
        edit.Write();

        Assert.Equal(["Tempo", "base", "slope", "pair"], edit.Placements.Select(one => one.Name));
        Assert.Equal(Tuned(later), Read(SearchFile));
        var again = new SourceEdit(_repository.Folder, Options, sited: sited);
        Assert.All(again.Placements, one => Assert.False(one.Site is null || one.IsChange));
        edit.Undo();
        Assert.Equal(later, Read(SearchFile));
    }

    [Theory]
    [InlineData("240", "250", "base slope")]
    [InlineData("30 * d", "30 * d * d", "base slope")]
    [InlineData(Black, "", "pair")]
    public void A_number_whose_line_was_edited_is_missed_with_its_twins(string old, string now, string missed)
    {
        var sited = Tune();
        _repository.With(SearchFile, Source.Replace(old, now));

        var edit = new SourceEdit(_repository.Folder, [], sited: sited);

        var misses = edit.Placements.Where(one => one.Site is null).ToList();
        Assert.Equal(missed.Split(' '), misses.Select(one => one.Name));
        Assert.All(misses, one => Assert.Contains($"edited since the tune's commit, where {SearchFile}:", one.Remark));
        Assert.Equal(2, edit.Literals.Count());
    }

    [Fact]
    public void A_renamed_file_is_followed_from_a_subfolder_and_committed()
    {
        var sited = Tune();
        _repository.With("lib/other.c", "int other;\n").Git("mv", SearchFile, "src/negamax.cpp");
        _repository.Commit();
        _repository.Git("config", "user.name", "Test");
        _repository.Git("config", "user.email", "test@example.org");
        var folder = Path.Combine(_repository.Folder, "lib");

        var edit = new SourceEdit(folder, [], sited: sited);
        var commit = new ValuesCommit(folder, edit, default);
        edit.Write();

        Assert.NotNull(commit.Make("Tune", default));
        Assert.Equal(Tuned(Source).Replace("14", "10").Trim(), _repository.Git("show", "HEAD:src/negamax.cpp"));
    }

    [Fact]
    public void A_removed_file_is_named()
    {
        var sited = Tune();
        _repository.Git("rm", SearchFile);

        Assert.All(
            new SourceEdit(_repository.Folder, [], sited: sited).Placements,
            one => Assert.Equal($"{SearchFile} has been removed since the tune's commit", one.Remark));
    }

    [Fact]
    public void A_copy_without_its_history_takes_the_values()
    {
        var sited = Tune();
        Directory.Delete(Path.Combine(_repository.Folder, ".git"), recursive: true);

        new SourceEdit(Path.Combine(_repository.Folder, "src"), Options, sited: sited).Write();

        Assert.Equal(Tuned(Source), Read(SearchFile));
    }

    [Fact]
    public void A_literal_that_an_option_has_too_is_missed_for_both()
    {
        var sited = Tune() with { Numbers = [new("tempo", [new(SearchFile, 1, 13)], 10, IsReal: false)], Values = [9] };

        var edit = new SourceEdit(_repository.Folder, Options, sited: sited);

        Assert.Equal([true, true], edit.Placements.Select(one => one.Remark!.Contains("the same literal")));
    }

    [Theory]
    [InlineData("utf-8", "\n", "// café = 1\n")]
    [InlineData("utf-8", "\r\n", "// café = 1\n")]
    [InlineData("latin1", "\n", "// café, and no line end")]
    [InlineData("utf-16", "\r\n", "")]
    public void Git_takes_the_patch_and_makes_the_same_change(string name, string lineEnd, string ending)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] Bytes(string text) =>
            [.. encoding.Preamble, .. encoding.GetBytes((text + ending).Replace("\n", lineEnd))];
        var path = Path.Combine(_repository.Folder, SearchFile);
        File.WriteAllBytes(path, Bytes(Source));
        var sited = Tune();

        var patch = SourcePatch.Of(SourceEdit.OfCommit(sited.Tree, Options, "src", sited), "Tune é", "Elo = 5 ± 2");
        File.WriteAllText(_scratch.PathOf("tune.patch"), patch);
        _repository.Git("am", _scratch.PathOf("tune.patch"));

        Assert.Equal(Bytes(Tuned(Source)), File.ReadAllBytes(path));
        Assert.Equal("Tune é\n\nElo = 5 ± 2", _repository.Git("log", "-1", "--format=%B"));
    }

    [Fact]
    public void Values_that_have_not_moved_give_no_patch()
    {
        var sited = Tune() with { Values = [240, 30, 35] };

        Assert.Null(SourcePatch.Of(SourceEdit.OfCommit(sited.Tree, [], sited: sited), "Tune", ""));
    }

    private static string Tuned(string source) =>
        source.Replace("10", "14").Replace("240", "99").Replace("30", "128").Replace("35", "41");

    private string Read(string path) => File.ReadAllText(Path.Combine(_repository.Folder, path));

    private SitedValues Tune()
    {
        var commit = _repository.Commit();
        var tree = SourceTree.OfArchive(new Blobs(_scratch.Cache).PathOf(_scratch.Pack(_repository.Folder)));
        return new SitedValues(tree, commit, Numbers, [99, 128, 41]);
    }
}
