using System.Diagnostics;
using System.Globalization;

namespace Bspsa.Harness;

/// <summary>A temporary folder to run the real <c>bspsa</c> in. Disposing of it kills all that it started.</summary>
internal sealed class Workspace : IDisposable
{
    /// <summary>Every descendant inherits this variable, so even an orphan can be traced to its workspace.</summary>
    private const string Mark = "TEST_WORKSPACE";

    private readonly List<Child> _children = [];

    public string Folder { get; } = Directory.CreateTempSubdirectory("bspsa-test-").FullName;

    /// <summary>Added to the environment of each program started from now on.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>If set, <see cref="Run"/> gives its commands to this, and starts no process for them.</summary>
    public Func<Command, Task<Outcome>>? Runner { get; set; }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Programs started from now on look for a command in this folder first.</summary>
    public void PutOnPath(string folder) =>
        Environment["PATH"] = $"{folder}:{System.Environment.GetEnvironmentVariable("PATH")}";

    /// <summary>Returns the full path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public bool Has(string name) => Path.Exists(PathOf(name));

    /// <summary>What the test engine's processes have heard, given <c>log=NAME</c>.</summary>
    public List<string> Heard(string name) =>
        [.. Directory.GetFiles(Folder, $"{name}.*").SelectMany(File.ReadAllLines)];

    public void ForgetHeard(string name)
    {
        foreach (var log in Directory.GetFiles(Folder, $"{name}.*"))
        {
            File.Delete(log);
        }
    }

    public Child Start(params string[] arguments) => StartUnder([], arguments);

    /// <summary>Starts bspsa through another command, such as <c>setsid</c>.</summary>
    public Child StartUnder(string[] prefix, params string[] arguments) =>
        StartProgram([.. prefix, Programs.Bspsa, .. arguments]);

    public Child StartProgram(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = Folder };
        foreach (var (name, value) in Variables())
        {
            start.Environment[name] = value;
        }

        var child = new Child(start);
        lock (_children)
        {
            _children.Add(child);
        }

        return child;
    }

    public Task<Outcome> Run(params string[] arguments) =>
        Runner is null ? RunAlone(arguments) : Runner(new Command(arguments, Folder, Variables()));

    /// <summary>Runs bspsa in a process of its own, whatever the <see cref="Runner"/>.</summary>
    public Task<Outcome> RunAlone(params string[] arguments) => Start(arguments).Ended();

    /// <summary>Runs bspsa, and asserts that it exits with 0.</summary>
    public async Task<Outcome> Succeed(params string[] arguments) => (await Run(arguments)).Expect(0);

    public async Task<Status> Status(string name, params string[] store) =>
        (await Succeed(["status", name, "--json", .. store])).Json<Status>();

    public async Task<List<Pair>> Pairs(string name, params string[] store) =>
        (await Succeed(["export", name, "--format", "pairs", .. store])).JsonLines<Pair>();

    /// <summary>The ids of the living processes that descend from this workspace's programs.</summary>
    public List<int> Processes() =>
    [
        .. Directory.EnumerateDirectories("/proc").Select(Path.GetFileName)
            .Where(id => id!.All(char.IsAsciiDigit) && IsOurs(id!))
            .Select(id => int.Parse(id!, CultureInfo.InvariantCulture)),
    ];

    public Task UntilNothingRuns() => Eventually.True(() => Processes() is [], "every child process has ended");

    public void Dispose()
    {
        foreach (var child in _children)
        {
            child.Dispose();
        }

        // Their engines end a moment later, and may write here until then.
        SpinWait.SpinUntil(() => Processes() is [], TimeSpan.FromSeconds(10));
        Directory.Delete(Folder, recursive: true);
    }

    private Dictionary<string, string> Variables()
    {
        var variables = new Dictionary<string, string>
        {
            ["DOTNET_ROOT"] = Programs.DotnetRoot,
            [Mark] = Folder,
            ["BSPSA_CACHE"] = PathOf("cache"),

            // The runtime then starts sooner, and starts at all under a limit on file sizes.
            ["DOTNET_EnableWriteXorExecute"] = "0",
        };
        foreach (var (name, value) in Environment)
        {
            variables[name] = value;
        }

        return variables;
    }

    private bool IsOurs(string id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/environ").Contains($"{Mark}={Folder}\0", StringComparison.Ordinal);
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
