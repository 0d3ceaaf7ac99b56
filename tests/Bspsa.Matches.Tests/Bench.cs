using System.Globalization;
using System.Runtime.InteropServices;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Openings;
using Bspsa.Matches.Games;
using Bspsa.Matches.Judges;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Tests;

/// <summary>A temporary folder, and players on the test engine that work in it.</summary>
internal sealed class Bench : IDisposable
{
    /// <summary>Only a real fault takes this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static readonly GameRules Rules = new(new SearchLimit(Depth: 1)) { Timeout = Patience, PgnEvent = "test" };

    /// <summary>The plus side has Skill 90, and the minus side 10.</summary>
    public static readonly Pairing Order = new(7, 123, [90], [10], new Opening(Fen.Standard, ["d2d4", "d7d5"]));

    private readonly List<IDisposable> _players = [];

    static Bench() => Environment.SetEnvironmentVariable(
        "DOTNET_ROOT", Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory()));

    public string Folder { get; } = Directory.CreateTempSubdirectory("bspsa-test-").FullName;

    /// <summary>The test engine, with arguments that <c>|</c> separates.</summary>
    public Launch Launch(string arguments) => new(
        Path.Combine(AppContext.BaseDirectory, "bspsa-test-engine"),
        arguments.Split('|', StringSplitOptions.RemoveEmptyEntries),
        Folder);

    public IPairPlayer Engines(string arguments, GameRules? rules = null, CancellationToken cancellation = default) =>
        Keep(new EnginePairPlayer(Launch(arguments), rules ?? Rules, [new("Skill")], cancellation));

    public IPairPlayer Judge(string arguments, TimeSpan? timeout = null, string name = "A") =>
        Keep(new JudgePlayer(Launch($"judge|{arguments}"), timeout ?? Patience, [name], CancellationToken.None));

    public static Fault Failure(IPairPlayer player, Pairing? order = null) =>
        Assert.Throws<PairFailedException>(() => player.Play(order ?? Order)).Fault;

    /// <summary>On a busy machine an honest start can outlast a short time-out, so the time-out grows.</summary>
    public static Fault DeliberateHang(Func<TimeSpan, IPairPlayer> create, string sign = "last words")
    {
        for (var timeout = TimeSpan.FromSeconds(0.5); ; timeout *= 2)
        {
            using var player = create(timeout);
            var fault = Failure(player);
            if (fault.Report.Contains(sign, StringComparison.Ordinal))
            {
                return fault;
            }

            Assert.True(fault.Kind == FaultKind.Hang && timeout < Patience, fault.Report);
        }
    }

    /// <summary>What each process that ran with <c>log=heard</c> was sent.</summary>
    public List<string[]> Heard() => [.. Directory.GetFiles(Folder, "heard.*").Select(File.ReadAllLines)];

    /// <summary>The living processes that work in this folder.</summary>
    public List<int> Processes() =>
    [
        .. Directory.GetDirectories("/proc").Select(Path.GetFileName)
            .Where(id => id!.All(char.IsAsciiDigit) && WorksHere(id!))
            .Select(id => int.Parse(id!, CultureInfo.InvariantCulture)),
    ];

    public static void Until(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, Patience));

    public void Dispose()
    {
        foreach (var player in _players)
        {
            player.Dispose();
        }

        Directory.Delete(Folder, recursive: true);
    }

    private IPairPlayer Keep(IPairPlayer player)
    {
        _players.Add(player);
        return player;
    }

    private bool WorksHere(string id)
    {
        try
        {
            return new DirectoryInfo($"/proc/{id}/cwd").LinkTarget == Folder;
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
