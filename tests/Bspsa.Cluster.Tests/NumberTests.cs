namespace Bspsa.Cluster.Tests;

/// <summary>A tune of numbers in the source, on a coordinator that leaves the games to its workers.</summary>
public sealed class NumberTests : IDisposable
{
    private readonly Workspace _work = new();
    private readonly Server _server;

    public NumberTests() => _server = new Server(_work);

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task Only_a_worker_that_accepts_builds_plays_the_duels_and_the_verification()
    {
        NumberEngine.Create(_work).Commit();
        var file = NumberEngine.Parameters(_work, ("rook_value", 40, 900));
        await _server.Start("--no-play");
        await _work.Succeed(
            "submit", "--name", "t", "--repo", NumberEngine.Folder, "--params", file, "--depth", "1", "--hold", "2",
            "--pairs", "8");
        await _server.Until("t", status => status.State == "running");

        // It has the very engine, at its start values.
        var engine = Directory.GetFiles(_work.PathOf("cache"), "bspsa-engine", SearchOption.AllDirectories)
            .Single(path => path.Contains("/source/") && !path.Contains("/build/"));
        _server.StartWorker("unwilling", "--engine", engine);
        var refused = await _server.Until("t", status => status.Workers is [{ State: "refused" }]);
        Assert.Contains("With --accept-builds, it would build", refused.Workers[0].Reason);

        _work.Environment["BSPSA_CACHE"] = _work.PathOf("other");
        _server.StartWorker("willing", "--accept-builds");
        await _server.UntilFinished("t");
        await _server.Change("t", "verify", new { pairs = 3 });
        await _server.Until("t", status => status.Verification is { State: "finished", Pairs.Done: 3 });

        // Its own build, and a folder for each side of the duels in hand.
        var folders = Directory.GetFiles(_work.PathOf("other"), "main.c", SearchOption.AllDirectories);
        Assert.InRange(folders.Length, 3, 7);
    }
}
