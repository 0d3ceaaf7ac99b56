namespace Bspsa.Cluster.Tests.Support;

/// <summary>A network namespace. <c>Enter</c> is the command that runs another inside it.</summary>
internal sealed record Machine(string Name, string Address, string[] Enter);

/// <summary>
/// Machines on a bridge, with no route to anything else. Each namespace lasts as long as one process of the workspace.
/// Without root, they are all inside a user namespace.
/// </summary>
internal sealed class Network
{
    private static readonly bool IsRoot = Environment.IsPrivilegedProcess;

    private readonly Workspace _work;
    private int _machines = 1;

    private Network(Workspace work, Machine hub)
    {
        _work = work;
        Hub = hub;
    }

    /// <summary>Holds the bridge.</summary>
    public Machine Hub { get; }

    public static async Task<Network> Create(Workspace work)
    {
        var holder = await Hold(work, IsRoot ? ["unshare", "--net"] : ["unshare", "--map-root-user", "--net"]);
        var network = new Network(work, new Machine("hub", "10.77.0.1", Entering(holder)));
        await network.Ip(
            network.Hub,
            "link set lo up",
            "link add name lan type bridge",
            $"address add {network.Hub.Address}/24 dev lan",
            "link set lan address 02:00:00:00:00:01 up");
        return network;
    }

    /// <summary>Isolated machines reach every machine but one another.</summary>
    public async Task<Machine> Add(string name, bool isolated = false)
    {
        var holder = await Hold(_work, [.. Hub.Enter, "unshare", "--net"]);
        _machines++;
        var machine = new Machine(name, $"10.77.0.{_machines}", Entering(holder));
        await Ip(Hub, $"link add name {name} type veth peer name eth0 netns {holder}", $"link set dev {name} up");
        await Plug(machine, isolated);
        await Ip(machine, "link set lo up", $"address add {machine.Address}/24 dev eth0", "link set eth0 up");
        return machine;
    }

    public Task Plug(Machine machine, bool isolated) => Ip(
        Hub,
        $"link set dev {machine.Name} master lan",
        $"link set dev {machine.Name} type bridge_slave isolated {(isolated ? "on" : "off")}");

    /// <summary>Its packets vanish, and it is not told.</summary>
    public Task Unplug(Machine machine) => Ip(Hub, $"link set dev {machine.Name} nomaster");

    /// <summary>The hub's own packets to it vanish; the bridge still carries the others'.</summary>
    public Task CutFromHub(Machine machine) => Ip(Hub, $"route add blackhole {machine.Address}");

    public Task RestoreToHub(Machine machine) => Ip(Hub, $"route delete blackhole {machine.Address}");

    private static string[] Entering(int holder) =>
        ["nsenter", $"--target={holder}", "--net", .. IsRoot ? [] : new[] { "--user", "--preserve-credentials" }];

    /// <summary>Returns only once the holder is inside, or we would go on to change the host's own network.</summary>
    private static async Task<int> Hold(Workspace work, string[] unshare)
    {
        var holder = work.StartProgram(
            [.. unshare, "sh", "-c", $"echo inside >&2; exec tail --pid={Environment.ProcessId} -f /dev/null"]);
        await holder.UntilItSays("inside\n");
        return holder.Id;
    }

    private async Task Ip(Machine machine, params string[] commands)
    {
        var script = string.Join(" && ", commands.Select(command => $"{Programs.Installed("ip")} {command}"));
        (await _work.StartProgram([.. machine.Enter, "sh", "-c", script]).Ended()).Expect(0);
    }
}
