using System.Buffers;
using System.Text;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Uci;

/// <summary>A running UCI engine. Any call may throw <see cref="ChildFaultException"/>.</summary>
internal sealed class UciEngine : IDisposable
{
    private const int DeclarationBytes = 32 << 20;
    private const int SearchesBeforeTrust = 200;
    private const int LongestName = 200;

    /// <summary>What keeping a line costs beyond its text.</summary>
    private const int LineOverhead = 64;

    private static readonly TimeSpan BriefSearch = TimeSpan.FromMilliseconds(5);

    /// <summary>A list follows <c>uciok</c> at once, and loading a network can take far longer.</summary>
    private static readonly TimeSpan AfterwordPatience = TimeSpan.FromSeconds(5);

    private readonly LineChannel _channel;
    private readonly TimeSpan _timeout;
    private readonly ArrayBufferWriter<byte> _request = new();
    private long _tidySearches;
    private TimeSpan _lastSearch;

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

    public TimeSpan ProcessorTime => _channel.ProcessorTime;

    /// <summary>Sends commands that have no answer. <see cref="AwaitReady"/> waits until they are done.</summary>
    public void Prepare(string commands, TimeSpan? patience = null)
    {
        _channel.Expect("readyok", patience ?? _timeout);
        _channel.Send(commands + "isready\n");
    }

    /// <summary>Also discards anything left over from an earlier search.</summary>
    public void AwaitReady()
    {
        while (!IsReady(_channel.ReadLine()))
        {
            _tidySearches = 0;
        }
    }

    /// <summary>
    /// Sends the <c>position</c> and <c>go</c> lines. The move is valid until the next call. With <c>isready</c> before
    /// them, a second <c>bestmove</c> for the last search cannot be taken for this one's. That costs a tenth of a
    /// search to depth 1, so it is left out for such searches once the engine has long been tidy.
    /// </summary>
    public ReadOnlySpan<byte> Search(
        scoped ReadOnlySpan<byte> commands, TimeSpan patience, out SearchInfo info, out TimeSpan elapsed)
    {
        _channel.Expect("bestmove", patience);
        _tidySearches = _channel.HasUnread() ? 0 : _tidySearches + 1;
        if (_tidySearches < SearchesBeforeTrust || _lastSearch > BriefSearch)
        {
            _request.ResetWrittenCount();
            _request.Write("isready\n"u8);
            _request.Write(commands);
            _channel.Send(_request.WrittenSpan);
            AwaitReady();
        }
        else
        {
            _channel.Send(commands);
        }

        var move = AwaitMove(out info);
        elapsed = _channel.Elapsed;
        _lastSearch = elapsed;
        return move;
    }

    /// <summary>Ends a search that has outlasted its patience.</summary>
    public void Stop(TimeSpan patience)
    {
        _channel.Expect("bestmove after stop", patience);
        _channel.Send("stop\n"u8);
        AwaitMove(out _);
    }

    /// <summary>The declaration, with what was printed between <c>uciok</c> and its first <c>readyok</c>.</summary>
    public EngineDeclaration DeclarationWithAfterword()
    {
        List<string> lines = [.. Declaration.OtherLines];
        Prepare("", _timeout < AfterwordPatience ? _timeout : AfterwordPatience);
        var room = DeclarationBytes;
        for (var line = _channel.ReadLine(); !IsReady(line); line = _channel.ReadLine())
        {
            if (room > 0)
            {
                lines.Add(OutputTail.Printable(line));
                room -= line.Length + LineOverhead;
            }
        }

        return new EngineDeclaration(Declaration.Name, Declaration.Options, lines);
    }

    public ChildFaultException Fault(FaultKind kind, string message) => _channel.Fault(kind, message);

    public void Dispose()
    {
        _channel.AskToQuit("quit\n"u8);
        _channel.Dispose();
    }

    private static bool IsReady(ReadOnlySpan<byte> line) =>
        Ascii.EqualsIgnoreCase(new Tokens(line).Next(), "readyok"u8);

    private ReadOnlySpan<byte> AwaitMove(out SearchInfo info)
    {
        info = default;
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
                return words.Next();
            }
        }
    }

    private EngineDeclaration Greet(string name)
    {
        var options = new List<UciOption>();
        var otherLines = new List<string>();
        _channel.Expect("uciok", _timeout);
        _channel.Send("uci\n"u8);
        var optionBytes = 0L;
        var otherBytes = 0L;
        for (var bytes = _channel.ReadLine(); !Ascii.EqualsIgnoreCase(bytes, "uciok"u8); bytes = _channel.ReadLine())
        {
            var line = OutputTail.Printable(bytes);
            var keptBytes = bytes.Length + LineOverhead;
            if (UciOption.Parse(line) is { } option)
            {
                optionBytes += keptBytes;
                if (optionBytes >= DeclarationBytes)
                {
                    throw Fault(FaultKind.BadAnswer, $"declared more than {DeclarationBytes >> 20} MB of options");
                }

                options.Add(option);
            }
            else if (line.Split((char[]?)null, 3, StringSplitOptions.RemoveEmptyEntries) is ["id", "name", var id])
            {
                name = id[..Math.Min(id.Length, LongestName)];
            }
            else
            {
                otherBytes += keptBytes;
                if (otherBytes < DeclarationBytes)
                {
                    otherLines.Add(line);
                }
            }
        }

        return new EngineDeclaration(name, options, otherLines);
    }
}
