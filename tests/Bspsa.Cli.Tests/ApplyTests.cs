namespace Bspsa.Cli.Tests;

public sealed class ApplyTests : WorkspaceTests
{
    private static readonly string[] Apply = ["apply", "t", "--source", "tiny"];

    [Theory]
    [InlineData("c")]
    [InlineData("cpp")]
    [InlineData("rust")]
    [InlineData("csharp")]
    public async Task A_snippet_is_tuned_and_its_release_build_searches_with_the_result(string language)
    {
        var (source, snippet, tuning, release) = await Create(language);
        var tuned = await Tuned(tuning);

        var outcome = await Work.Run([.. Apply, "--check", "--build", release]);

        outcome.Expect(0, "proved: its defaults search exactly", "does not show the defaults of 1 of the 1 options");
        Assert.Contains($"{tuned}, 0, 300", Work.Read($"tiny/{snippet}"));
        Assert.Equal($"1\t1\t{snippet}", source.Git("diff", "--numstat"));
    }

    [Fact]
    public async Task A_commit_holds_the_values_alone_with_a_count_that_a_test_accepts()
    {
        var (source, _, tuning, _) = await Create("c");
        var tuned = await Tuned(tuning);
        var before = Work.Read("tiny/tune.h");
        var hook = Work.Write("tiny/.git/hooks/pre-commit", "#!/bin/sh\nexit 1\n");
        source.With("eval.c", "not C").With("notes", "staged").Git("add", "notes");
        await Work.StartProgram("chmod", "+x", hook).Ended();

        (await Work.Run([.. Apply, "--commit"])).Expect(1, "git refused the commit", "the files are as they were");
        Assert.Equal(before, Work.Read("tiny/tune.h"));
        File.Delete(hook);
        source.With("tune.h", $"// Mine\n{before}");
        (await Work.Run([.. Apply, "--commit"])).Expect(1, "tune.h has changes of its own");
        source.With("tune.h", before);
        await Work.Succeed(Apply);
        (await Work.Run([.. Apply, "--commit"])).Expect(0, "1 of the 1 options that moved show their tuned values");
        (await Work.Run([.. Apply, "--commit"])).Expect(0, "committed already");

        Assert.Equal("tune.h", source.Git("diff", "--name-only", "HEAD~", "HEAD"));
        Assert.Equal("M eval.c\nA  notes", source.Git("status", "--porcelain"));
        Assert.Matches(
            $@"(?s)^Tune 1 value \(t\)\n\n.* 30 pairs.*\n\nBench: {5000 + tuned}$",
            source.Git("log", "-1", "--format=%B"));
        await Work.Succeed("test", "--repo", "tiny", "--base-ref", "HEAD~", "--depth", "1", "--pairs", "1");
    }

    [Fact]
    public async Task A_check_that_fails_says_why_and_changes_no_file()
    {
        var (source, _, tuning, _) = await Create("c");
        source.With("tune.h", Work.Read("tiny/tune.h").Replace("\n\n#endif\n", "\nTUNABLE(Other, 5, 0, 9)\n#endif\n"))
            .Commit();
        await Tuned(tuning);
        (string File, string Old, string New, string Said)[] faults =
        [
            ("eval.c", "return Fut", "return 1 + Fut", "does not search as the tuned build does"),
            ("eval.c", "return", "not C", "the build of the changed source"),
            ("tune.h", "5, 0, 9", "6, 0, 9", "the default of 'Other' has changed from 5 to 6"),
            ("tune.h", "5, 0, 9", "5, 0, 8", "the range of 'Other' has changed from [0, 9] to [0, 8]"),
            ("tune.h", "100, 0, 300", "2 * 50, 0, 300", "1 value that moved is not written"),
        ];

        foreach (var (file, old, replacement, said) in faults)
        {
            var changes = source.With(file, Work.Read($"tiny/{file}").Replace(old, replacement)).Git("diff");
            (await Work.Run([.. Apply, "--check"])).Expect(1, said);
            Assert.Equal(changes, source.Git("diff"));
            source.Git("checkout", ".");
        }

        Work.Environment["TINY_ARGUMENTS"] = "random";
        var random = (await Work.Run([.. Apply, "--check"]))
            .Expect(0, "is not deterministic", "show their tuned values");
        Assert.DoesNotContain("search exactly", random.Errors);
    }

    [Fact]
    public async Task It_writes_once_leaves_what_did_not_move_and_ends_with_the_Elo_that_it_left_out()
    {
        Work.Write(
            "p.csv",
            "name,type,start,min,max\nA,int,20,0,100\nB,int,80,0,100\nHeld,int,7,7,7\n"
            + "Fine,float,0.12345678,0.12345678,0.12345678\n");
        var source = "int A = 20, Held = 6;\r\nint B = 80;\r\nfloat Fine = 0.123456781f;";
        Work.Write("src/a.c", source);
        Work.Write("src/b.c", "int B = 80;");
        await Work.Succeed(
            [.. Tune(400), "--judge", Programs.Judge(), "--params", "p.csv", "--method", "adaptive"]);
        var status = await Work.Status("t");

        (await Work.Run("apply", "t", "--source", "src", "--dry-run")).Expect(0, "2 to change");
        (await Work.Run("apply", "t", "--source", "src", "--check")).Expect(1, "a judge played 't'");
        Assert.Equal(source, Work.Read("src/a.c"));
        var first = (await Work.Run("apply", "t", "--source", "src")).Expect(
            0, "'B' was not written: found more than once, at a.c:2 and b.c:1");
        var again = (await Work.Run("apply", "t", "--source", "src")).Expect(0, "0 changed, 3 already right");

        Assert.Matches(
            @"\nwarning: 1 value that moved is not written, and about [1-9][\d.]+ Elo is at stake. "
            + $"Set by hand: 'B' = {status["B"].Shipped}\n$",
            first.Errors);
        Assert.Equal(source.Replace("A = 20, Held = 6", $"A = {status["A"].Shipped}, Held = 7"), Work.Read("src/a.c"));
        Assert.Empty(again.Output);
    }

    private async Task<(Repository Source, string Snippet, string Tuning, string Release)> Create(string language)
    {
        var tiny = TinyEngines.Create(Work.PathOf("tiny"), language);
        tiny.Source.With(tiny.Snippet, (await Work.Succeed("init", "--snippet", language)).Output).Commit();
        tiny.Source.Git("config", "user.name", "Test");
        tiny.Source.Git("config", "user.email", "test@example.org");
        return tiny;
    }

    private async Task<double> Tuned(string build)
    {
        await Work.Succeed([.. Tune(30), "--repo", "tiny", "--build", build, "--param", "futility*", "--depth", "1"]);
        var tuned = Assert.Single((await Work.Status("t")).Parameters).Shipped;
        Assert.NotEqual(100, tuned);
        return tuned;
    }
}
