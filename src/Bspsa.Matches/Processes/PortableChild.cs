using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;

namespace Bspsa.Matches.Processes;

/// <summary>A child on Windows, where pipes cannot be polled: a thread serves each of them.</summary>
internal sealed class PortableChild : IChildProcess
{
    private const int QueuedChunks = 16;

    private readonly BlockingCollection<byte[]> _toChild = new(QueuedChunks);
    private readonly BlockingCollection<byte[]> _fromChild = new(QueuedChunks);
    private readonly OutputTail _errorTail = new();
    private readonly Process _process;
    private readonly Task _errorReader;
    private readonly IDisposable? _job;
    private ReadOnlyMemory<byte> _unread;

    public PortableChild(Launch launch)
    {
        _process = new Process
        {
            StartInfo = new ProcessStartInfo(launch.Program, launch.Arguments)
            {
                WorkingDirectory = launch.Directory,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,

                // A console of its own keeps Ctrl-C away from games in progress.
                CreateNoWindow = true,
            },
        };
        foreach (var (name, value) in launch.Variables)
        {
            _process.StartInfo.Environment[name] = value;
        }

        if (OperatingSystem.IsWindows())
        {
            WindowsJob.EncloseOurselves();
        }

        try
        {
            _process.Start();
        }
        catch (Win32Exception failure)
        {
            _process.Dispose();
            throw ChildFaultException.NotStarted(launch, failure);
        }

        _job = OperatingSystem.IsWindows() ? WindowsJob.Enclose(_process) : null;
        var input = _process.StandardInput;
        var output = _process.StandardOutput;
        var error = _process.StandardError;
        _ = Serve(() => Feed(input.BaseStream), _toChild);
        Action<byte[]> takeError = launch.MergesErrors ? _fromChild.Add : chunk => _errorTail.Append(chunk);
        _errorReader = Serve(() => Drain(error.BaseStream, takeError), queue: null);
        _ = Serve(
            () =>
            {
                Drain(output.BaseStream, _fromChild.Add);
                if (launch.MergesErrors)
                {
                    _errorReader.Wait();
                }
            },
            _fromChild);
    }

    public int Id => _process.Id;

    public string ErrorTail
    {
        get
        {
            _errorReader.Wait(_process.HasExited ? TimeSpan.FromSeconds(1) : TimeSpan.Zero);
            return _errorTail.ToString();
        }
    }

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        if (_unread.IsEmpty)
        {
            // A child of its own can hold the pipe open after it has died.
            var hadExited = _process.HasExited;
            if (!_fromChild.TryTake(out var chunk, hadExited ? TimeSpan.FromMilliseconds(500) : wait))
            {
                return hadExited || _fromChild.IsCompleted ? -1 : 0;
            }

            _unread = chunk;
        }

        var count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return _toChild.TryAdd(bytes.ToArray()) ? bytes.Length : 0;
        }
        catch (InvalidOperationException)
        {
            return -1;
        }
    }

    public string? WaitForExit(TimeSpan wait) => _process.WaitForExit(wait) ? $"exit code {_process.ExitCode}" : null;

    public void Dispose()
    {
        _toChild.CompleteAdding();
        _fromChild.CompleteAdding();
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _job?.Dispose();
        _process.Dispose();
    }

    private static Task Serve(Action pump, BlockingCollection<byte[]>? queue) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                pump();
            }
            catch (Exception closed) when (closed is IOException or InvalidOperationException)
            {
                // The child is gone or we are disposed of; completing the queue tells Read and Write.
            }

            queue?.CompleteAdding();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private static void Drain(Stream stream, Action<byte[]> take)
    {
        using (stream)
        {
            var buffer = new byte[16 * 1024];
            while (stream.Read(buffer) is > 0 and var count)
            {
                take(buffer[..count]);
            }
        }
    }

    private void Feed(Stream stream)
    {
        using (stream)
        {
            foreach (var chunk in _toChild.GetConsumingEnumerable())
            {
                stream.Write(chunk);
                stream.Flush();
            }
        }
    }
}
