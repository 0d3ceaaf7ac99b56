using Bspsa.Matches.Games;

namespace Bspsa.Matches.Tests;

public sealed class EngineFaultTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("fault=crash|at=start", "exit code 3")]
    [InlineData("fault=exit|at=uci", "exit code 0")]
    [InlineData("fault=crash|at=setoption", "exit code 3")]
    [InlineData("fault=kill|at=isready", "SIGKILL")]
    public void A_failure_at_start_up_is_nobodys_loss(string engine, string how)
    {
        var fault = Bench.Failure(_bench.Engines(engine), Bench.Order with { Suspects = Sides.Plus | Sides.Minus });
        Assert.Equal((FaultKind.Crash, Sides.None), (fault.Kind, fault.Side));
        Assert.Contains($"({how}) at start-up", fault.Summary);
        Assert.Contains("last words", fault.Report);
    }

    [Theory]
    [InlineData("fault=crash|at=setoption", "Crash", "exit code 3")]
    [InlineData("fault=crash|at=ucinewgame", "Crash", "exit code 3")]
    [InlineData("fault=exit|at=position", "Crash", "exit code 0")]
    [InlineData("fault=kill|after=2", "Crash", "SIGKILL")]
    [InlineData("fault=crash|child", "Crash", "exit code 3")]
    [InlineData("fault=answer|answer=bestmove a1a8", "IllegalMove", "'a1a8'")]
    [InlineData("fault=answer|answer=bestmove 0000", "IllegalMove", "'0000'")]
    [InlineData("fault=answer|answer=bestmove (none)", "IllegalMove", "'(none)'")]
    [InlineData("fault=answer|answer=bestmove", "IllegalMove", "''")]
    [InlineData("fault=endless-line", "BadAnswer", "limit of 16 MB")]
    public void A_first_failure_gives_no_result_and_names_the_side(string engine, string kind, string said)
    {
        var fault = Bench.Failure(_bench.Engines($"{engine}|when=Skill<20"));
        Assert.Equal((kind, Sides.Minus), (fault.Kind.ToString(), fault.Side));
        Assert.Contains(said, fault.Summary);
        Assert.Contains("values: Skill=10\n  position fen rnbqkbnr/", fault.Report);
    }

    [Theory]
    [InlineData("fault=hang|at=uci", "no uciok", "last words")]
    [InlineData("fault=hang|at=isready", "no readyok", "last words")]
    [InlineData("fault=hang|at=go", "no bestmove", "last words")]
    [InlineData("fault=babble", "no bestmove", "babble")]
    public void Silence_or_endless_talk_is_a_hang(string engine, string said, string sign)
    {
        var fault = Bench.DeliberateHang(time => _bench.Engines(engine, Bench.Rules with { Timeout = time }), sign);
        Assert.Equal(FaultKind.Hang, fault.Kind);
        Assert.Contains(said, fault.Summary);
    }

    [Theory]
    [InlineData("fault=crash|when=Skill>80", -2, "abandoned")]
    [InlineData("fault=answer|answer=bestmove 0000|when=Skill<20", 2, "rules infraction")]
    public void The_same_side_failing_again_loses(string engine, double w, string termination)
    {
        var suspect = w < 0 ? Sides.Plus : Sides.Minus;
        var outcome = _bench.Engines(engine).Play(Bench.Order with { Suspects = suspect });
        Assert.Equal(w, outcome.W);
        Assert.Equal([suspect, suspect], outcome.Faults.Select(fault => fault.Side));
        Assert.Equal(2, outcome.Pgn.AsSpan().Count($"[Termination \"{termination}\"]"));
    }

    [Fact]
    public void A_side_is_not_blamed_for_the_others_earlier_failure()
    {
        var engines = _bench.Engines("fault=crash|when=Skill<20");
        Assert.Equal(Sides.Minus, Bench.Failure(engines, Bench.Order with { Suspects = Sides.Plus }).Side);
    }

    [Fact]
    public void A_forfeit_each_is_not_scored_as_a_draw()
    {
        var order = Bench.Order with { Suspects = Sides.Plus | Sides.Minus };
        Assert.Equal(FaultKind.Crash, Bench.Failure(_bench.Engines("fault=crash"), order).Kind);
    }

    [Fact]
    public void An_overstepped_clock_loses_with_no_replay()
    {
        var rules = Bench.Rules with { Limit = new SearchLimit(TimeControl.Parse("1")), Resign = null };
        var engines = _bench.Engines("fault=slow|pause=600|when=Skill<20", rules);

        // A process's first moves are slow, which must not be what decides the games.
        engines.Play(Bench.Order with { Minus = [90] });
        var outcome = engines.Play(Bench.Order);
        Assert.Equal(2, outcome.W);
        Assert.Equal([FaultKind.TimeLoss, FaultKind.TimeLoss], outcome.Faults.Select(fault => fault.Kind));
        Assert.Equal(2, outcome.Pgn.AsSpan().Count("[Termination \"time forfeit\"]"));
    }

    [Fact]
    public async Task Cancelling_ends_a_wait_and_disposing_ends_the_engines()
    {
        using var cancellation = new CancellationTokenSource();
        File.WriteAllText(Path.Combine(_bench.Folder, "gate"), "");
        var engines = _bench.Engines("fault=wait|while=gate|stubborn|child", cancellation: cancellation.Token);
        var playing = Task.Run(() => engines.Play(Bench.Order));
        Bench.Until(() => File.Exists(Path.Combine(_bench.Folder, "gate.waiting")));
        Assert.Equal(4, _bench.Processes().Count);

        await cancellation.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => playing);
        engines.Dispose();
        Bench.Until(() => _bench.Processes() is []);
    }

    [Fact]
    public void An_option_that_has_gone_is_not_dropped_in_silence()
    {
        var rules = Bench.Rules with { Options = new Dictionary<string, string> { ["Contempt"] = "5" } };
        Assert.Contains("no longer declares the option 'Contempt'", Bench.Failure(_bench.Engines("", rules)).Summary);
    }
}
