namespace Bspsa.Cli.Tests;

public sealed class SettingsTests : WarmTests
{
    [Fact]
    public async Task A_TUNE_build_gives_its_own_list_and_takes_whole_values()
    {
        var engine = Programs.Engine("tune-build", "log=heard");
        await Work.Succeed([.. Tune(60), .. engine, "--depth", "1", "--option", "Spare=7"]);
        var status = await Work.Status("t");
        Assert.Equal(["Skill", "Margin"], status.Parameters.Select(parameter => parameter.Name));
        Assert.InRange(status["Skill"].Value, 60, 100);
        Assert.All(Heard("setoption"), line => Assert.DoesNotContain('.', line));
    }

    [Fact]
    public async Task Patterns_pick_the_engines_options_but_not_its_set_up()
    {
        var engine = Programs.Engine(
            "banner=Build,2026,12,20,x,y",
            "option=pawn[0][1] type spin default 5 min 0 max 9",
            "option=King Safety (End) TYPE Spin default 0.5 min 0 max 1.5",
            "log=heard");
        string[] patterns = ["--param", "*h*", "--param", "PAWN[0]*", "--param", "king*", "--param", "S?ill"];
        (await Work.Run([.. Tune(1), .. engine, "--depth", "1", .. patterns])).Expect(2, "matches '*h*'");
        await Work.Succeed([.. Tune(1), .. engine, "--depth", "1", .. patterns[2..]]);
        Assert.Equal(
            ["pawn[0][1]", "King Safety (End)", "Skill"], (await Work.Status("t")).Parameters.Select(one => one.Name));
        Assert.Contains(Heard("setoption name King Safety (End) value "), line => line.Contains('.'));
    }

    [Theory]
    [InlineData("--nodes", "500", "^go nodes 500$")]
    [InlineData("--movetime", "20", "^go movetime 20$")]
    [InlineData("--tc", "40/600+0,5", @"^go wtime \d+ btime \d+ winc 500 binc 500 movestogo \d+$")]
    public async Task Flags_win_over_the_tune_file(string limit, string value, string go)
    {
        Work.Write("t.conf", "depth = 9\npairs = 99\nparams = skill.csv\noption { Hash = 4, Margin = 1 }\n");
        await Work.Succeed([.. Tune(1), "t.conf", .. Programs.Engine("log=heard"), limit, value, "--option", "hash=8"]);
        Assert.Equal(4, Heard("ucinewgame").Count);
        Assert.All(Heard("go"), line => Assert.Matches(go, line));
        Assert.Equal(["setoption name Hash value 8"], Heard("setoption name Hash").Distinct());
        Assert.Equal(["setoption name Margin value 1"], Heard("setoption name Margin").Distinct());
    }

    [Theory]
    [InlineData("-30", "--resign|30,1", "adjudication")]
    [InlineData("-900", "--resign|off", "normal")]
    [InlineData("-30", "--draw|30,1,1", "adjudication")]
    public async Task Adjudication_follows_its_flags(string score, string flags, string termination)
    {
        await Work.Succeed([.. EngineTune(1, $"info=score cp {score}"), "--pgn", "t.pgn", .. flags.Split('|')]);
        Assert.Equal([termination, termination], Tags(Work.Read("t.pgn"), "Termination"));
    }

    [Fact]
    public async Task Odd_paths_are_relative_to_the_tune_file()
    {
        Work.Write("mes réglages/sous dossier/paramètres.csv", Work.Read("skill.csv"));
        Work.Write("mes réglages/début.pgn", "1. a3 h6 *\n\n1. e5 *\n");
        File.CreateSymbolicLink(Work.PathOf("mes réglages/sous dossier/le moteur"), Programs.TestEngine);
        Work.Write("mes réglages/été.conf", """
            engine = "sous dossier\le moteur"
            params = sous dossier\paramètres.csv
            book = .\début.pgn
            pgn = "sous dossier\\parties jouées.pgn"
            data = "données; a=b"
            depth = 1
            pairs = 1
            """);
        (await Work.Run("tune", @"mes réglages\été.conf")).Expect(0, "skipped 1 illegal");
        Assert.Contains("1. a3 {book} h6", Work.Read("mes réglages/sous dossier/parties jouées.pgn"));
        Assert.Equal("finished", (await Work.Status("été", "--data", @"mes réglages\données; a=b")).State);
    }

    [Fact]
    public async Task A_comma_decimal_locale_changes_nothing()
    {
        // A process reads its locale as it starts.
        Work.Runner = null;
        Work.Write("p.csv", "name,type,start,min,max\nA,float,20.5,0.25,1000.5\n");
        string[] tune = [.. JudgeTune(5), "--tau", "0.6"];
        var plain = (await Work.Succeed([.. tune, "--data", "plain"])).Output;
        Work.Environment["LC_ALL"] = "de_DE.UTF-8";
        Work.Environment["LANG"] = "de_DE.UTF-8";
        Assert.Equal(plain, (await Work.Succeed(tune)).Output);
        Assert.Equal(await Work.Pairs("t", "--data", "plain"), await Work.Pairs("t"));
    }
}
