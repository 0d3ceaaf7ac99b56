using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Bspsa.TestEngine;

/// <summary>
/// Standard input and output. <c>log=FILE</c> appends each line heard to FILE.PID;
/// <c>crlf</c> and <c>cr</c> choose the line end.
/// </summary>
internal sealed class Pipes(Arguments arguments)
{
    public static readonly Stream Output = Open(1, FileAccess.Write);
    public static readonly Stream Error = Open(2, FileAccess.Write);

    private static readonly StreamReader Input = new(Open(0, FileAccess.Read));

    private readonly string? _log = arguments.Text("log") is { } path ? $"{path}.{Environment.ProcessId}" : null;
    private readonly string _lineEnd = arguments.Has("crlf") ? "\r\n" : arguments.Has("cr") ? "\r" : "\n";

    public string? Hear()
    {
        var line = Input.ReadLine();
        if (_log is not null && line is not null)
        {
            File.AppendAllText(_log, line + "\n");
        }

        return line;
    }

    public void Say(string line) => Write(Output, line + _lineEnd);

    public static void Write(Stream stream, string text) => Write(stream, Encoding.UTF8.GetBytes(text));

    public static void Write(Stream stream, byte[] bytes)
    {
        try
        {
            stream.Write(bytes);
        }
        catch (IOException)
        {
            // Nobody is listening, and a stubborn engine must outlive that too.
        }
    }

    // Console's own streams start slowly.
    private static FileStream Open(int descriptor, FileAccess access) =>
        new(new SafeFileHandle(descriptor, ownsHandle: true), access, bufferSize: 0);
}
