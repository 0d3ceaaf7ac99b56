namespace Bspsa.Cli.Tests;

public sealed class KillTests : WorkspaceTests
{
    /// <summary>Each run is held at a gate after this many, so that none finishes before it is killed.</summary>
    private const int PairsPerRun = 5;

    private static readonly string[] Engine =
        ["stubborn", "child", "log=heard", "at=ucinewgame", .. GateAfter(2 * PairsPerRun)];

    [Fact]
    public async Task Twenty_kills_lose_nothing_and_end_where_an_uninterrupted_run_does()
    {
        var tune = await KillRepeatedly(kills: 20, concurrency: 1);
        await Work.Succeed([.. tune, "--name", "whole", "--pgn", "whole.pgn"]);
        Assert.Equal(await Work.Pairs("whole"), await Work.Pairs("t"));
        Assert.Equal((await Work.Status("whole")).Theta, (await Work.Status("t")).Theta);
    }

    [Fact]
    public Task Kills_of_two_runners_count_each_pair_once() => KillRepeatedly(kills: 4, concurrency: 2);

    private async Task<string[]> KillRepeatedly(int kills, int concurrency)
    {
        var budget = (kills * concurrency * PairsPerRun) + 1;
        string[] tune = [.. EngineTune(budget, Engine), "--pgn", "t.pgn", "--concurrency", $"{concurrency}"];
        var random = new Random(kills);
        var kept = new List<Pair>();
        Work.Write("gate", "");
        for (var kill = 0; kill < kills; kill++)
        {
            using var run = Work.Start(tune);
            var shown = await WaitForMoment(run, kill, random) ?? kept;
            run.Send(Signal.Kill);
            Assert.Equal(128 + 9, (await run.Ended()).Code);
            await Work.UntilNothingRuns();

            var after = await PairsIfAny();
            Assert.Equal(shown, after.Take(shown.Count));
            Assert.Equal(kept, after.Take(kept.Count));

            // A pair is begun only in an acknowledged one's place, so the engines' logs bound what must be kept.
            var tickets = concurrency == 1 ? 1 : concurrency + 1;
            var pairsBegun = (Heard("setoption name Skill").Count + 1) / 2;
            Assert.InRange(after.Count - kept.Count, pairsBegun - tickets, pairsBegun + concurrency);
            kept = after;
            ForgetHeard();
            File.Delete(Work.PathOf("gate.waiting"));
        }

        Assert.NotEmpty(kept);
        OpenGate();
        await Work.Succeed(tune);
        await Work.UntilNothingRuns();
        var pairs = await Work.Pairs("t");
        Assert.Equal(kept, pairs.Take(kept.Count));
        Assert.Equal(Enumerable.Range(1, budget), pairs.Select(pair => (int)pair.Ticket).Order());
        await AssertGames("t.pgn", pairs);
        return tune;
    }

    /// <summary>Returns the pairs that were exported meanwhile, if any were.</summary>
    private async Task<List<Pair>?> WaitForMoment(Child run, int kill, Random random)
    {
        if (kill == 0)
        {
            await run.Until(() => Work.Has(".bspsa"), "the store was being made");
        }
        else if (kill % 5 == 4)
        {
            // In start-up or recovery.
            await Task.Delay(random.Next(1500));
        }
        else
        {
            var moves = random.Next(60 * PairsPerRun);
            await run.Until(() => Heard("go").Count > moves || Work.Has("gate.waiting"), $"move {moves}");
        }

        return kill % 5 == 2 ? await Work.Pairs("t") : null;
    }

    private async Task<List<Pair>> PairsIfAny()
    {
        var export = await Work.Run("export", "t", "--format", "pairs");
        return (export.Code == 0 ? export : export.Expect(2, "no tune")).JsonLines<Pair>();
    }
}
