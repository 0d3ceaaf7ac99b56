using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bspsa.Cli.Display;

/// <summary>Logs as lines for a person who is watching.</summary>
internal sealed class PlainLogs : ILoggerFactory, ILogger
{
    /// <summary>The category of all that we log ourselves.</summary>
    public const string Ours = "bspsa";

    public ILogger CreateLogger(string categoryName) => categoryName == Ours || Terminal.IsDebugging ? this : NullLogger.Instance;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            Terminal.Say($"{(logLevel >= LogLevel.Warning ? "warning: " : "")}{formatter(state, exception)}{exception}");
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose()
    {
    }
}
