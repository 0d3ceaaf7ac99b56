using System.Text;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Uci;

/// <summary>A running UCI engine. Any call may throw <see cref="ChildFaultException"/>.</summary>
internal sealed class UciEngine : IDisposable
{
    private const int DeclarationBytes = 32 << 20;

    private readonly LineChannel _channel;
    private readonly TimeSpan _timeout;

    public UciEngine(Launch launch, TimeSpan timeout, CancellationToken cancellation)
    {
        _timeout = timeout;
        _channel = new LineChannel(IChildProcess.Start(launch), cancellation);
        try
        {
            Declaration = Greet(Path.GetFileName(launch.Program));
        }
        catch
        {
            _channel.Dispose();
            throw;
        }
    }

    public EngineDeclaration Declaration { get; }

    /// <summary>Sends commands that have no answer. <see cref="AwaitReady"/> waits until they are done.</summary>
    public void Prepare(string commands)
    {
        _channel.Expect("readyok", _timeout);
        _channel.Send(commands + "isready\n");
    }

    /// <summary>Also discards anything left over from an earlier search.</summary>
    public void AwaitReady()
    {
        while (!Ascii.EqualsIgnoreCase(new Tokens(_channel.ReadLine()).Next(), "readyok"u8))
        {
        }
    }

    /// <summary>Sends the <c>position</c> and <c>go</c> lines. The move is valid until the next call.</summary>
    public ReadOnlySpan<byte> Search(
        scoped ReadOnlySpan<byte> commands, TimeSpan patience, out SearchInfo info, out TimeSpan elapsed)
    {
        info = default;
        _channel.Expect("bestmove", patience);
        _channel.Send(commands);
        while (true)
        {
            var words = new Tokens(_channel.ReadLine());
            var first = words.Next();
            if (first.SequenceEqual("info"u8))
            {
                info = info.With(words);
            }
            else if (first.SequenceEqual("bestmove"u8))
            {
                elapsed = _channel.Elapsed;
                return words.Next();
            }
        }
    }

    public ChildFaultException Fault(FaultKind kind, string message) => _channel.Fault(kind, message);

    public void Dispose()
    {
        _channel.AskToQuit("quit\n"u8);
        _channel.Dispose();
    }

    private EngineDeclaration Greet(string name)
    {
        var options = new List<UciOption>();
        var otherLines = new List<string>();
        _channel.Expect("uciok", _timeout);
        _channel.Send("uci\n"u8);
        var (optionBytes, otherBytes) = (0L, 0L);
        for (var bytes = _channel.ReadLine(); !Ascii.EqualsIgnoreCase(bytes, "uciok"u8); bytes = _channel.ReadLine())
        {
            var line = OutputTail.Printable(bytes);
            var keptBytes = bytes.Length + 64;
            if (UciOption.Parse(line) is { } option)
            {
                options.Add((optionBytes += keptBytes) < DeclarationBytes
                    ? option
                    : throw Fault(FaultKind.BadAnswer, $"declared more than {DeclarationBytes >> 20} MB of options"));
            }
            else if (line.Split((char[]?)null, 3, StringSplitOptions.RemoveEmptyEntries) is ["id", "name", var id])
            {
                name = id[..Math.Min(id.Length, 200)];
            }
            else if ((otherBytes += keptBytes) < DeclarationBytes)
            {
                otherLines.Add(line);
            }
        }

        return new EngineDeclaration(name, options, otherLines);
    }
}
