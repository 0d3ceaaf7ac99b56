using System.Runtime.InteropServices;

namespace Bspsa.Cli.Running;

/// <summary>While this lives, a signal only asks us to stop, so that half a change can be undone.</summary>
internal sealed class HeldSignals : IDisposable
{
    private static readonly PosixSignal[] Held =
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    /// <summary>It is left to the collector, since a signal can still be on its way.</summary>
    private readonly CancellationTokenSource _stop = new();
    private readonly PosixSignalRegistration[] _registrations;

    public HeldSignals() =>
        _registrations = Array.ConvertAll(Held, signal => PosixSignalRegistration.Create(signal, Handle));

    public CancellationToken Stop => _stop.Token;

    public ExitCode ExitCode { get; private set; } = ExitCode.Done;

    public void Dispose()
    {
        foreach (var registration in _registrations)
        {
            registration.Dispose();
        }
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        ExitCode = context.Signal == PosixSignal.SIGINT ? ExitCode.Interrupted : ExitCode.Terminated;
        _stop.Cancel();
    }
}
