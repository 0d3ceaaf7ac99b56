namespace Bspsa.Matches.Processes;

/// <summary>
/// The seam between operating systems: a child process with pipes, used from one thread. Disposing of it kills it and
/// its own children, and so does our death, however sudden.
/// </summary>
internal interface IChildProcess : IDisposable
{
    int Id { get; }

    /// <summary>The end of what it has written to stderr.</summary>
    string ErrorTail { get; }

    /// <summary>How many bytes of stdout were read: 0 if none came in time, −1 once there will be no more.</summary>
    int Read(Span<byte> buffer, TimeSpan wait);

    /// <summary>How many bytes its stdin took: 0 if it is full, −1 once it is closed.</summary>
    int Write(ReadOnlySpan<byte> bytes);

    /// <summary>How it ended, such as "exit code 1", or null if it still runs after the wait.</summary>
    string? WaitForExit(TimeSpan wait);

    /// <exception cref="ChildFaultException">The program cannot be started.</exception>
    static IChildProcess Start(Launch launch) =>
        OperatingSystem.IsWindows() ? new PortableChild(launch) : new PosixChild(launch);
}
