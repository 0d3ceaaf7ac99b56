using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Bspsa.Cli.Display;

namespace Bspsa.Cli.Remote;

/// <summary>How long a command has been without its coordinator.</summary>
internal sealed class Outage
{
    public static readonly TimeSpan BetweenTries = TimeSpan.FromSeconds(1);

    /// <summary>For a coordinator to restart, or for a standby to take over.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Stopwatch _away = new();

    public bool HasBegun => _away.IsRunning;

    /// <summary>Waits until the next try is due. Once it has lasted too long, the failure is thrown.</summary>
    public async Task WaitOrThrowAsync(Exception failure)
    {
        if (_away.Elapsed >= Patience)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        if (!HasBegun)
        {
            Terminal.Say($"lost the coordinator; trying again for {Patience.TotalMinutes} minutes");
            _away.Start();
        }

        await Task.Delay(BetweenTries);
    }

    public void End() => _away.Reset();
}
