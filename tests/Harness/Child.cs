using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Bspsa.Harness;

/// <summary>A running program, with its output so far. Disposing of it kills it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();
    private readonly Task _reading;

    public Child(ProcessStartInfo start)
    {
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.StandardInput.Close();
        _reading = Task.WhenAll(Collect(_process.StandardOutput, _output), Collect(_process.StandardError, _errors));
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Output => Snapshot(_output);

    public string Errors => Snapshot(_errors);

    public void Send(Signal signal) => Send(Id, signal);

    /// <summary>As a terminal sends Ctrl-C. Start the child under <c>setsid</c>, so that it leads a group.</summary>
    public void SendToGroup(Signal signal) => Send(-Id, signal);

    public static void Send(int process, Signal signal) => Assert.Equal(0, Kill(process, (int)signal));

    /// <summary>Waits on a condition, and fails at once if the child ends first.</summary>
    public Task Until(Func<bool> condition, string what) => Eventually.True(
        () =>
        {
            var hadEnded = _reading.IsCompleted;
            var holds = condition();
            Assert.True(holds || !hadEnded, $"It ended before {what}:\n{Errors}");
            return holds;
        },
        what);

    public Task UntilItSays(string text) =>
        Until(() => Errors.Contains(text, StringComparison.Ordinal), $"it said '{text}'");

    public async Task<Outcome> Ended()
    {
        var ended = Task.WhenAll(_process.WaitForExitAsync(), _reading);
        await ended.WaitAsync(Eventually.Deadline).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        Assert.True(ended.IsCompleted, $"It did not end:\n{Errors}");
        return new Outcome(_process.ExitCode, Output, Errors);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    private static async Task Collect(StreamReader stream, StringBuilder text)
    {
        using var reader = stream;
        var buffer = new char[4096];
        while (await reader.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count)
        {
            lock (text)
            {
                text.Append(buffer, 0, count);
            }
        }
    }

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);
}

/// <summary>Linux's numbers.</summary>
internal enum Signal
{
    HangUp = 1,
    Interrupt = 2,
    Kill = 9,
    Terminate = 15,
    Continue = 18,
    Stop = 19,
}
