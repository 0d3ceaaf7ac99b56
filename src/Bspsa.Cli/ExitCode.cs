namespace Bspsa.Cli;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadInput = 2,
    Interrupted = 130,
    Terminated = 143,
}
