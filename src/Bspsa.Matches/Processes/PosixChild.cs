using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace Bspsa.Matches.Processes;

/// <summary>A child on Linux or macOS. The caller waits on the pipes itself, so no hand-over delays a move.</summary>
internal sealed unsafe class PosixChild : IChildProcess
{
    private const int MostErrorReads = 16;

    /// <summary>The part of a wait status that holds the signal. The exit code is in the next byte.</summary>
    private const int SignalMask = 0x7F;

    /// <summary>PIPE_BUF: a pipe that polls as writable takes this much without blocking.</summary>
    private static readonly int AtomicWrite = OperatingSystem.IsLinux() ? 4096 : 512;

    private readonly AnonymousPipeServerStream _input = new(PipeDirection.Out);
    private readonly AnonymousPipeServerStream _output = new(PipeDirection.In);
    private readonly AnonymousPipeServerStream _error = new(PipeDirection.In);
    private readonly OutputTail _errorTail = new();
    private readonly byte[] _errorBuffer = new byte[16 * 1024];
    private readonly ProcessGroup? _group;
    private readonly int _process;
    private bool _errorIsOpen = true;
    private bool _disposed;
    private int? _status;

    public PosixChild(Launch launch)
    {
        using var input = _input.ClientSafePipeHandle;
        using var output = _output.ClientSafePipeHandle;
        using var error = _error.ClientSafePipeHandle;
        try
        {
            _group = new ProcessGroup();
            _process = _group.Start(launch, [input, output, launch.MergesErrors ? output : error]);
        }
        catch (Win32Exception failure)
        {
            Dispose();
            throw ChildFaultException.NotStarted(launch, failure);
        }
    }

    public int Id => _process;

    public string ErrorTail
    {
        get
        {
            // Bounded, since it may still be flooding.
            for (var reads = 0; reads < MostErrorReads && _errorIsOpen && IsReady(_error, Libc.PollIn); reads++)
            {
                ReadError();
            }

            return _errorTail.ToString();
        }
    }

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        var requests = stackalloc Libc.PollRequest[]
        {
            new(Descriptor(_output), Libc.PollIn),
            new(_errorIsOpen ? Descriptor(_error) : -1, Libc.PollIn),
        };
        _ = Libc.Poll(requests, 2, (int)Math.Ceiling(wait.TotalMilliseconds)); // An interrupted poll reads as no data.
        if (requests[1].Happened != 0)
        {
            ReadError();
        }

        if (requests[0].Happened != 0)
        {
            return Transferred(Libc.Read(Descriptor(_output), buffer, buffer.Length));
        }

        // A child of its own can hold the pipe open after it has died.
        return HasExited() && !IsReady(_output, Libc.PollIn) ? -1 : 0;
    }

    public int Write(ReadOnlySpan<byte> bytes) => IsReady(_input, Libc.PollOut)
        ? Transferred(Libc.Write(Descriptor(_input), bytes, Math.Min(bytes.Length, AtomicWrite)))
        : 0;

    public string? WaitForExit(TimeSpan wait)
    {
        var start = Stopwatch.GetTimestamp();
        while (!HasExited() && Stopwatch.GetElapsedTime(start) < wait)
        {
            Thread.Sleep(2);
        }

        return _status switch
        {
            null => null,
            { } status when (status & SignalMask) == 0 => $"exit code {(status >> 8) & 0xFF}",
            { } status => DescribeSignal(status & SignalMask),
        };
    }

    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        _disposed = true;
        if (_process != 0 && !HasExited())
        {
            // By number as well as by group, in case it has left the group.
            Libc.Kill(_process, Libc.SigKill);
            _status = ProcessGroup.Reap(_process, block: true);
        }

        _group?.Dispose();
        _input.Dispose();
        _output.Dispose();
        _error.Dispose();
    }

    private static string DescribeSignal(int signal) => signal switch
    {
        4 => "SIGILL: was it built for another processor?",
        6 => "SIGABRT",
        8 => "SIGFPE",
        9 => "SIGKILL",
        11 => "SIGSEGV",
        _ => $"signal {signal}",
    };

    private static int Descriptor(PipeStream pipe) => (int)pipe.SafePipeHandle.DangerousGetHandle();

    private static bool IsReady(PipeStream pipe, short events)
    {
        var request = new Libc.PollRequest(Descriptor(pipe), events);
        return Libc.Poll(&request, 1, 0) > 0;
    }

    private static int Transferred(nint count) => count switch
    {
        > 0 => (int)count,
        < 0 when Marshal.GetLastPInvokeError() == Libc.Interrupted => 0,
        _ => -1,
    };

    private bool HasExited()
    {
        _status ??= ProcessGroup.Reap(_process, block: false);
        return _status is not null;
    }

    private void ReadError()
    {
        var count = Transferred(Libc.Read(Descriptor(_error), _errorBuffer, _errorBuffer.Length));
        _errorIsOpen = count >= 0;
        _errorTail.Append(_errorBuffer.AsSpan(0, Math.Max(0, count)));
    }
}
