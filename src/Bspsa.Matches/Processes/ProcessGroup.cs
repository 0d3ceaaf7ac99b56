using System.Collections;
using System.ComponentModel;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace Bspsa.Matches.Processes;

/// <summary>
/// A POSIX process group that cannot outlive us. Its leader is a guard that waits on a pipe which only we hold open,
/// and kills the group when that closes, as it does even after <c>kill -9</c>. The guard exists before any member,
/// so there is no moment without it. Being apart from our own group also keeps Ctrl-C away from games in progress.
/// </summary>
internal sealed unsafe class ProcessGroup : IDisposable
{
    private static readonly Launch Guard = new("/bin/sh", ["-c", "trap '' HUP INT TERM; read x; kill -s KILL 0"], "/");

    private readonly AnonymousPipeServerStream _lifeline = new(PipeDirection.Out);
    private readonly int _leader;

    public ProcessGroup()
    {
        using var guardEnd = _lifeline.ClientSafePipeHandle;
        _leader = Spawn(Guard, group: 0, [guardEnd]);
    }

    /// <summary>Starts a member with the given stdin, stdout and stderr. The caller must reap it.</summary>
    public int Start(Launch launch, ReadOnlySpan<SafeHandle> standardStreams) =>
        Spawn(launch, _leader, standardStreams);

    /// <summary>The wait status of a child that has ended, or null while it runs.</summary>
    public static int? Reap(int process, bool block)
    {
        while (true)
        {
            var reaped = Libc.WaitPid(process, out var status, block ? 0 : Libc.NoHang);
            if (reaped >= 0 || Marshal.GetLastPInvokeError() != Libc.Interrupted)
            {
                return reaped == 0 ? null : status;
            }
        }
    }

    public void Dispose()
    {
        // The leader is not reaped until now, so its number cannot have passed to a stranger.
        Libc.Kill(-_leader, Libc.SigKill);
        _lifeline.Dispose();
        Reap(_leader, block: true);
    }

    private static int Spawn(Launch launch, int group, ReadOnlySpan<SafeHandle> standardStreams)
    {
        var actions = stackalloc byte[Libc.OpaqueSize];
        var attributes = stackalloc byte[Libc.OpaqueSize];
        var signals = stackalloc byte[Libc.OpaqueSize];
        Check(Libc.InitActions(actions));
        Check(Libc.InitAttributes(attributes));
        try
        {
            for (var stream = 0; stream < standardStreams.Length; stream++)
            {
                Check(Libc.AddDuplicate(actions, (int)standardStreams[stream].DangerousGetHandle(), stream));
            }

            Check(Libc.AddChangeDirectory(actions, launch.Directory));
            Check(Libc.SetGroup(attributes, group));
            Libc.EmptySignals(signals);
            Check(Libc.SetSignalMask(attributes, signals));

            // .NET ignores SIGPIPE, and a child would inherit that.
            Libc.AddSignal(signals, Libc.SigPipe);
            Check(Libc.SetSignalDefaults(attributes, signals));
            Check(Libc.SetFlags(
                attributes, Libc.SpawnSetGroup | Libc.SpawnSetSignalMask | Libc.SpawnSetSignalDefaults));

            var environment = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
                .Where(variable => !launch.Variables.ContainsKey((string)variable.Key))
                .Select(variable => $"{variable.Key}={variable.Value}")
                .Concat(launch.Variables.Select(variable => $"{variable.Key}={variable.Value}"));
            string?[] arguments = [launch.Program, .. launch.Arguments, null];
            Check(Libc.Spawn(out var process, launch.Program, actions, attributes, arguments, [.. environment, null]));
            return process;
        }
        finally
        {
            Libc.DestroyActions(actions);
            Libc.DestroyAttributes(attributes);
        }
    }

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new Win32Exception(error);
        }
    }
}
