namespace Bspsa.Cluster.Tests.Support;

/// <summary>A node on a machine of its own, which can be started again and again.</summary>
internal sealed class Node(Workspace work, Machine machine, bool isWorker, string[] command)
{
    private readonly List<Child> _lives = [];

    public Machine Machine => machine;

    public bool IsWorker => isWorker;

    public Child Process => _lives[^1];

    public string Logs => string.Concat(_lives.Select(life => $"--- {machine.Name}\n{life.Output}{life.Errors}"));

    /// <summary>With one slot, a node gets a ticket only when its last result has been acknowledged.</summary>
    public int TicketsPlayed => work.Heard($"{machine.Name}-heard").Count;

    public Task Start()
    {
        // The judge's command is the tune's, so its log is told apart by the environment.
        string[] prefix = [.. machine.Enter, "env", $"NODE={machine.Name}"];
        _lives.Add(work.StartUnder(prefix, [.. command, "--name", machine.Name, "--concurrency", "1"]));
        return Process.UntilItSays(isWorker ? "waiting for a coordinator" : "the API are at");
    }

    public async Task Kill()
    {
        Process.Send(Signal.Kill);
        await Process.Ended();
    }
}
