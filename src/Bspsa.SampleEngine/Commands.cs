namespace Bspsa.SampleEngine;

/// <summary>
/// The lines from the GUI. A second thread reads them only while a long search asks, because handing every line
/// between threads would cost as much as a shallow search does.
/// </summary>
internal sealed class Commands(TextReader input, TextWriter output)
{
    private readonly Queue<string?> _waiting = new();
    private Task<string?>? _reading;

    /// <summary>Waits for the next command; null at the end of input.</summary>
    public string? Next() => _waiting.TryDequeue(out var line) ? line : Read();

    /// <summary>Whether a search has been told to end. It does not wait.</summary>
    public bool PollStop()
    {
        _reading ??= Task.Run(input.ReadLine);
        return _reading.IsCompleted && Interrupts(Read());
    }

    public void WaitForStop()
    {
        while (!Interrupts(Read()))
        {
        }
    }

    private string? Read()
    {
        output.Flush();
        var line = _reading is null ? input.ReadLine() : _reading.GetAwaiter().GetResult();
        _reading = null;
        return line?.Trim();
    }

    private bool Interrupts(string? line)
    {
        if (line == "isready")
        {
            output.WriteLine("readyok");
            output.Flush();
            return false;
        }

        _waiting.Enqueue(line);
        return line is null or "stop" or "quit";
    }
}
