namespace Bspsa.Cli.Tests;

public sealed class SignalTests : WorkspaceTests
{
    private const string Draining = "Press Ctrl-C again";

    /// <summary>Its third pair is held at the gate.</summary>
    private static readonly string[] HeldTune = EngineTune(9, ["stubborn", "at=ucinewgame", .. GateAfter(4)]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_first_interrupt_finishes_the_pair_in_progress(bool toWholeGroup)
    {
        var run = await StartToGate([.. HeldTune, "--pairs", "100000", "--pgn", "t.pgn"]);
        Interrupt(run, toWholeGroup);
        await run.UntilItSays(Draining);
        OpenGate();
        (await run.Ended()).Expect(130, "again to resume");
        var status = await Work.Status("t");
        Assert.Equal(("stopped", new Faults()), (status.State, status.Faults));
        Assert.InRange(status.Pairs.Done, 3, 99_999);
        Assert.Equal(2 * status.Pairs.Done, Tags(Work.Read("t.pgn"), "Round").Count);
        await Work.UntilNothingRuns();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_second_interrupt_stops_at_once(bool toWholeGroup)
    {
        var run = await StartToGate(HeldTune);
        Interrupt(run, toWholeGroup);
        await run.UntilItSays(Draining);
        Interrupt(run, toWholeGroup);
        await AssertStoppedAtGate(run, 130);
    }

    [Fact]
    public async Task Termination_does_not_wait_for_a_long_game()
    {
        var run = await StartToGate(HeldTune);
        run.Send(Signal.Terminate);
        await AssertStoppedAtGate(run, 143);
    }

    [Fact]
    public async Task A_closed_terminal_leaves_nothing_running()
    {
        var run = await StartToGate(HeldTune);
        run.SendToGroup(Signal.HangUp);
        await AssertStoppedAtGate(run, 129);
    }

    [Fact]
    public async Task A_machine_that_sleeps_for_longer_than_the_clock_loses_no_game_on_time()
    {
        var run = await StartToGate([.. Tune(1), .. Programs.Engine(GateAfter(0)), "--param", "Skill", "--tc", "4+2"]);
        List<int> processes = [run.Id, .. Work.Processes().Where(id => id != run.Id)];
        foreach (var id in processes)
        {
            Child.Send(id, Signal.Stop);
        }

        OpenGate();
        await Task.Delay(TimeSpan.FromSeconds(6.5));
        foreach (var id in Enumerable.Reverse(processes))
        {
            Child.Send(id, Signal.Continue);
        }

        (await run.Ended()).Expect(0);
        Assert.Equal(new Faults(), (await Work.Status("t")).Faults);
    }

    private static void Interrupt(Child run, bool toWholeGroup) =>
        Child.Send(toWholeGroup ? -run.Id : run.Id, Signal.Interrupt);

    private async Task AssertStoppedAtGate(Child run, int code)
    {
        (await run.Ended()).Expect(code);
        await Work.UntilNothingRuns();
        var status = await Work.Status("t");
        Assert.Equal(("stopped", 2, new Faults()), (status.State, status.Pairs.Done, status.Faults));
    }
}
