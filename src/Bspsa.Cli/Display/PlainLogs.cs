using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bspsa.Cli.Display;

/// <summary>Logs as lines for a person who is watching. Actors call it, so it never waits for stderr itself.</summary>
internal sealed class PlainLogs(Action<string> write) : ILoggerFactory, ILogger
{
    /// <summary>The category of all that we log ourselves.</summary>
    public const string Ours = "bspsa";

    /// <summary>While nobody reads stderr, lines past this many are dropped.</summary>
    private const int MostWaiting = 1000;

    private readonly Lock _gate = new();
    private Task _written = Task.CompletedTask;
    private int _waiting;

    /// <summary>Waits for the lines logged so far, so that what is said next comes after them.</summary>
    public void Flush() => _written.Wait();

    public ILogger CreateLogger(string categoryName) =>
        categoryName == Ours || Terminal.IsDebugging ? this : NullLogger.Instance;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        if (!IsEnabled(logLevel) || _waiting >= MostWaiting)
        {
            return;
        }

        var line = $"{(logLevel >= LogLevel.Warning ? "warning: " : "")}{formatter(state, exception)}{exception}";
        Interlocked.Increment(ref _waiting);
        lock (_gate)
        {
            _written = _written.ContinueWith(
                _ =>
                {
                    Interlocked.Decrement(ref _waiting);
                    write(line);
                },
                TaskScheduler.Default);
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() => Flush();
}
