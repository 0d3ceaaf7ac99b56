using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Bspsa.Matches.Processes;

/// <summary>A conversation in lines with a child. Whatever it does, each call ends and memory is bounded.</summary>
internal sealed class LineChannel(IChildProcess child, CancellationToken cancellation) : IDisposable
{
    public const int LongestLine = 16 << 20;

    private const int LinesOfEvidence = 5;

    private static readonly TimeSpan QuitPatience = TimeSpan.FromMilliseconds(100);

    private readonly OutputTail _outputTail = new();
    private byte[] _buffer = new byte[16 * 1024];
    private int _start;
    private int _scanned;
    private int _end;
    private Wait _wait;

    /// <summary>The child's time since <see cref="Expect"/>.</summary>
    public TimeSpan Elapsed => _wait.Elapsed;

    /// <summary>What the child itself has used, in all. 0 if the system does not say.</summary>
    public TimeSpan ProcessorTime
    {
        get
        {
            try
            {
                using var process = Process.GetProcessById(child.Id);
                return process.TotalProcessorTime;
            }
            catch (Exception failure) when (failure is ArgumentException or InvalidOperationException or Win32Exception)
            {
                return TimeSpan.Zero;
            }
        }
    }

    /// <summary>Starts the time limit for the sends and reads that follow.</summary>
    public void Expect(string awaited, TimeSpan limit) => _wait = new Wait(limit, awaited);

    public void Send(string text) => Send(Encoding.UTF8.GetBytes(text));

    public void Send(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var written = child.Write(bytes);
            if (written < 0)
            {
                // It may have said why before it went.
                _outputTail.Append(_buffer.AsSpan(0, Math.Max(0, child.Read(_buffer, Wait.Slice))));
                DropUnread();
                throw Ended("closed its input");
            }

            if (written == 0)
            {
                // It may be stuck on a full stdout. Nothing that it says before it has heard us out is an answer.
                DropUnread();
                Fill(TimeSpan.FromMilliseconds(1));
            }

            bytes = bytes[written..];
        }
    }

    /// <summary>The next line that is not blank, trimmed. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> ReadLine()
    {
        while (true)
        {
            // UCI lets a line end in CR, LF or any mix of them.
            var length = _buffer.AsSpan(_scanned.._end).IndexOfAny((byte)'\n', (byte)'\r');
            if (length < 0)
            {
                _scanned = _end;
                MakeRoom();
                Fill(Wait.Slice);
                continue;
            }

            var line = _buffer.AsSpan(_start..(_scanned + length));
            _scanned += length + 1;
            _start = _scanned;
            line = line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
            if (line[Ascii.Trim(line)] is { IsEmpty: false } trimmed)
            {
                return trimmed;
            }
        }
    }

    /// <summary>Whether it has said anything that is not yet read. It does not wait.</summary>
    public bool HasUnread()
    {
        if (!_buffer.AsSpan(_start.._end).ContainsAnyExcept((byte)'\n', (byte)'\r'))
        {
            DropUnread();
            Fill(TimeSpan.Zero);
        }

        return _end > _start;
    }

    /// <summary>Stdout is evidence too when it falls silent: many engines give their reason there.</summary>
    public ChildFaultException Fault(FaultKind kind, string message)
    {
        var output = kind is FaultKind.Crash or FaultKind.Hang ? _outputTail.LastLines(LinesOfEvidence) : "";
        return new ChildFaultException(kind, message, child.ErrorTail, output);
    }

    /// <summary>Gives the child a moment to save what it must, before <see cref="Dispose"/> kills it.</summary>
    public void AskToQuit(ReadOnlySpan<byte> line)
    {
        if (child.Write(line) > 0)
        {
            child.WaitForExit(QuitPatience);
        }
    }

    public void Dispose() => child.Dispose();

    private void DropUnread()
    {
        _start = 0;
        _scanned = 0;
        _end = 0;
    }

    private void MakeRoom()
    {
        if (_start > 0)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            _end -= _start;
            _scanned = _end;
            _start = 0;
        }
        else if (_end == _buffer.Length)
        {
            if (_end >= LongestLine)
            {
                throw Fault(FaultKind.BadAnswer, $"printed a line longer than the limit of {LongestLine >> 20} MB");
            }

            Array.Resize(ref _buffer, _end * 2);
        }
    }

    private void Fill(TimeSpan slice)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_wait.IsOver)
        {
            throw Fault(FaultKind.Hang, _wait.Complaint);
        }

        var count = child.Read(_buffer.AsSpan(_end), slice);
        _wait.Tick();
        if (count < 0)
        {
            throw Ended("closed its output");
        }

        _outputTail.Append(_buffer.AsSpan(_end, count));
        _end += count;
    }

    private ChildFaultException Ended(string otherwise) => Fault(
        FaultKind.Crash,
        child.WaitForExit(TimeSpan.FromSeconds(1)) is { } how ? $"ended unexpectedly ({how})" : otherwise);
}
