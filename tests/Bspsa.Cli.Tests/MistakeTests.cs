using System.Net;
using System.Net.Sockets;

namespace Bspsa.Cli.Tests;

public sealed class MistakeTests : WarmTests
{
    [Theory]
    [InlineData("--engine|no-such-engine", "there is no program 'no-such-engine'")]
    [InlineData("--engine|./p.csv", "is not executable")]
    [InlineData("--engine|true", "Check that it is a UCI engine")]
    [InlineData("--option|Hsah=4", "did you mean 'Hash'?")]
    [InlineData("--option|Hash=0", "from 1 to 1024")]
    [InlineData("--option|skill=4", "both tuned and set by --option")]
    [InlineData("--chess960", "cannot play Chess960")]
    [InlineData("--data|p.csv/data", "cannot write to the data folder")]
    [InlineData("--pairs|1e3", "--pairs must be a whole number")]
    [InlineData("--nodes|5", "cannot go with nodes")]
    [InlineData("--book|missing.epd", "missing.epd")]
    [InlineData("--concurency|2", "did you mean '--concurrency'?")]
    public Task A_bad_flag_gets_one_message(string flags, string said) =>
        AssertRefused([.. EngineTune(1, "log=heard"), .. flags.Split('|')], said);

    [Theory]
    [InlineData("Skil,30,0,100", "did you mean 'Skill'?")]
    [InlineData("Skill,30,0,101", "goes beyond the engine's, 0 to 100")]
    [InlineData("Skill,thirty,0,100", "thirty")]
    [InlineData("Ponder,0,0,1", "cannot be tuned")]
    public Task A_bad_parameter_gets_one_message_with_its_line(string row, string said)
    {
        Work.Write("skill.csv", $"name,start,min,max\nMargin,5,0,9\n{row}\n");
        return AssertRefused(EngineTune(1, "log=heard"), "skill.csv:3: ", said);
    }

    [Theory]
    [InlineData("tuen", "did you mean 'tune'?")]
    [InlineData("status", "there are no tunes")]
    [InlineData("export", "needs the NAME")]
    [InlineData("tune|missing.conf", "missing.conf")]
    public Task A_bad_command_gets_one_message(string words, string said) => AssertRefused(words.Split('|'), said);

    [Fact]
    public async Task A_dashboard_whose_port_is_taken_leaves_no_tune_behind()
    {
        using var other = new TcpListener(IPAddress.Loopback, port: 0);
        other.Start();

        await AssertRefused([.. EngineTune(1, "log=heard"), "--listen", $"{other.LocalEndpoint}"], "cannot listen on");
    }

    [Fact]
    public async Task All_mistakes_are_reported_at_once()
    {
        Work.Write("bad.csv", "name,type,start,min,max\nSkill,float,30,0,100\n");
        Work.Write("bad.conf", "piars = 5\ntc = 10 0.1\nparams = bad.csv\noption { Treads = 1 }\n");
        (await Work.Run(["tune", "bad.conf", .. Programs.Engine(), "--method", "newton"])).Expect(
            2,
            "bad.conf:1: there is no setting 'piars'; did you mean 'pairs'?",
            "bad.conf:2: tc must be",
            "bad.conf:4: option",
            "did you mean 'Threads'?",
            "bad.csv:2: 'Skill' is a spin option",
            "--method must be one of");
    }

    private async Task AssertRefused(string[] arguments, params string[] said)
    {
        var outcome = (await Work.Run(arguments)).Expect(2, said);
        Assert.Single(outcome.Errors.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.Equal("", outcome.Output);
        Assert.Empty(Heard("go"));
        Assert.False(Work.Has(".bspsa"));
    }
}
