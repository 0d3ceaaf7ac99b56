namespace Bspsa.Harness;

/// <summary>Gives each test a workspace, with <c>p.csv</c> for a judge and <c>skill.csv</c> for an engine.</summary>
public abstract class WorkspaceTests : IDisposable
{
    protected WorkspaceTests()
    {
        Work.Write("p.csv", "name,start,min,max\nA,20,0,100\nB,80,0,100\n");
        Work.Write("skill.csv", "name,start,min,max\nSkill,30,0,100\n");
    }

    private protected Workspace Work { get; } = new();

    public void Dispose()
    {
        Work.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A reproducible tune named t on the test judge. A flag that is added later overrides these.</summary>
    private protected static string[] JudgeTune(int pairs, params string[] judge) =>
        [.. Tune(pairs), "--judge", Programs.Judge(judge), "--params", "p.csv"];

    /// <summary>The same on the test engine.</summary>
    private protected static string[] EngineTune(int pairs, params string[] engine) =>
        [.. Tune(pairs), .. Programs.Engine(engine), "--params", "skill.csv", "--depth", "1"];

    private protected static string[] Tune(int pairs) =>
    [
        "tune", "--name", "t", "--method", "bspsa", "--seed", "1", "--concurrency", "1", "--pairs", $"{pairs}",
        "--no-check",
    ];

    /// <summary>The test engine's arguments to wait at the gate after so many moves or questions.</summary>
    private protected static string[] GateAfter(int answers) => ["fault=wait", "while=gate", $"after={answers}"];

    /// <summary>Starts bspsa as a terminal would, and waits until an engine or a judge is held at the gate.</summary>
    private protected async Task<Child> StartToGate(params string[] arguments)
    {
        File.Delete(Work.PathOf("gate.waiting"));
        Work.Write("gate", "");

        // A test run that a script put in the background would pass on an ignored SIGINT.
        var child = Work.StartUnder(["env", "--default-signal=INT,HUP", "setsid"], arguments);
        await child.Until(() => Work.Has("gate.waiting"), "it reached the gate");
        return child;
    }

    private protected void OpenGate() => File.Delete(Work.PathOf("gate"));

    /// <summary>The lines that test engines with <c>log=heard</c> were sent.</summary>
    private protected List<string> Heard() => Work.Heard("heard");

    private protected List<string> Heard(string start) =>
        [.. Heard().Where(line => line.StartsWith(start, StringComparison.Ordinal))];

    private protected void ForgetHeard() => Work.ForgetHeard("heard");

    /// <summary>Asserts that a PGN file holds these pairs' games and no others, and that pgn-extract agrees.</summary>
    private protected async Task AssertGames(string pgn, List<Pair> pairs)
    {
        var text = Work.Read(pgn);
        Assert.Equal(pairs.SelectMany(pair => new[] { $"{pair.Ticket}.1", $"{pair.Ticket}.2" }), Tags(text, "Round"));
        var whitePoints = Tags(text, "Result").Select(result => result switch { "1-0" => 1.0, "0-1" => -1, _ => 0 });
        Assert.Equal(pairs.Select(pair => pair.W), whitePoints.Chunk(2).Select(games => games[0] - games[1]));

        var extracted = await Work.StartProgram(Programs.Installed("pgn-extract"), "-s", "--quiet", pgn).Ended();
        Assert.Equal("", extracted.Expect(0).Errors);
        Assert.Equal(Tags(text, "Round"), Tags(extracted.Output, "Round"));
    }

    private protected static List<string> Tags(string pgn, string name) =>
    [
        .. pgn.Split('\n').Where(line => line.StartsWith($"[{name} \"", StringComparison.Ordinal))
            .Select(line => line.Split('"')[1]),
    ];
}
