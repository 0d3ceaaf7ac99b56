using System.Runtime.InteropServices;
using Bspsa.Cli.Display;

namespace Bspsa.Cli.Running;

/// <summary>
/// The first Ctrl-C lets games in progress finish, and the second stops at once. SIGTERM waits only briefly.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    /// <summary>Less than Docker waits before it kills.</summary>
    private static readonly TimeSpan TerminationGrace = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _drain = new();
    private readonly CancellationTokenSource _abort = new();
    private readonly PosixSignalRegistration[] _registrations;

    public StopSignals() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
    ];

    public CancellationToken Drain => _drain.Token;

    public CancellationToken Abort => _abort.Token;

    public ExitCode ExitCode { get; private set; } = ExitCode.Done;

    // The token sources are left to the collector, since a signal can still be on its way.
    public void Dispose()
    {
        foreach (var registration in _registrations)
        {
            registration.Dispose();
        }
    }

    private void Handle(PosixSignalContext context)
    {
        // A third signal gets the default treatment, in case stopping is itself stuck.
        context.Cancel = !_abort.IsCancellationRequested;
        if (_drain.IsCancellationRequested)
        {
            _abort.Cancel();
            return;
        }

        if (context.Signal == PosixSignal.SIGTERM)
        {
            ExitCode = ExitCode.Terminated;
            _abort.CancelAfter(TerminationGrace);
        }
        else
        {
            ExitCode = ExitCode.Interrupted;
            Terminal.Say("Finishing the pairs in progress. Press Ctrl-C again to stop at once.");
        }

        _drain.Cancel();
    }
}
