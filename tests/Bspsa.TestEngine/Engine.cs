using System.Globalization;

namespace Bspsa.TestEngine;

/// <summary>
/// A quick, deterministic UCI engine that is stronger the higher its option Skill. Margin and Spare do nothing.
/// <code>
/// banner=LINE  printed first; repeat for more
/// option=TEXT  declares `option name TEXT` too; repeat for more
/// info=TEXT    printed after `info` before each move, in place of its score
/// declare=FILE its whole answer to `uci`, in place of its own
/// many=N       declares the spins p0, p1 and so on too
/// acts=NAME    an option whose value changes the count of nodes; repeat for more, or give *
/// from-depth=N no option acts in a search to a lesser depth
/// stale=NAME   an option that it stops reading at its first `isready`; repeat for more
/// random       counts its nodes at random
/// ignores=WORD with that word after `go`, it searches for ever, and says nothing more
/// delay=MS     the time that a move takes
/// tune-build   as a Stockfish TUNE build: lists its parameters first, ignores decimal and out-of-range values,
///              and applies values only when its last option arrives
/// </code>
/// </summary>
internal sealed class Engine(Arguments arguments, Pipes pipes, Mischief mischief)
{
    private static readonly string[] Spins = ["Skill", "Margin", "Spare"];

    private readonly bool _isTuneBuild = arguments.Has("tune-build");
    private readonly Dictionary<string, double> _pending = [];
    private readonly Board _board = new();
    private readonly Dictionary<string, string> _heeded = [];
    private readonly List<string> _acting = arguments.All("acts");
    private readonly List<string> _stale = arguments.All("stale");
    private bool _hasBeenReady;

    public void Run()
    {
        foreach (var line in arguments.All("banner"))
        {
            pipes.Say(line);
        }

        foreach (var name in Spins)
        {
            mischief.Values[name] = 50;
            if (_isTuneBuild)
            {
                pipes.Say($"{name},50,0,100,20,0.0020");
            }
        }

        while (pipes.Hear()?.Split(' ') is [var command, ..] words)
        {
            mischief.Strike(command, Obey(words));
            if (command == "quit" && !arguments.Has("stubborn"))
            {
                return;
            }
        }
    }

    private string? Obey(string[] words)
    {
        switch (words)
        {
            case ["uci"] when arguments.Text("declare") is { } file:
                return File.ReadAllText(file).TrimEnd();
            case ["uci"]:
                Declare();
                return "uciok";
            case ["isready"]:
                _hasBeenReady = true;
                return "readyok";
            case ["setoption", "name", .. var name, "value", var value]:
                Set(string.Join(' ', name), value);
                return null;
            case ["position", "fen", .. var fenAndMoves]:
                _board.Set(string.Join(' ', fenAndMoves[..6]), fenAndMoves.AsSpan(Math.Min(7, fenAndMoves.Length)));
                return null;
            case ["go", ..] when words.Contains(arguments.Text("ignores")):
                return arguments.Text("info") is { } info ? $"info {info}" : null;
            case ["go", ..]:
                Thread.Sleep((int)arguments.Number("delay", 0));
                var isShallow = words is [_, "depth", var depth]
                    && int.Parse(depth, CultureInfo.InvariantCulture) < arguments.Number("from-depth", 0);
                var nodes = isShallow ? 1 : Nodes();
                pipes.Say($"info {arguments.Text("info") ?? $"depth 1 score cp {_board.Score} nodes {nodes}"}");
                return $"bestmove {_board.Choose(mischief.Values["Skill"])}";
            default:
                return null;
        }
    }

    private void Declare()
    {
        pipes.Say("id name Test Engine");
        pipes.Say("option name Hash type spin default 16 min 1 max 1024");
        pipes.Say("option name Threads type spin default 1 min 1 max 64");
        pipes.Say("option name Ponder type check default true");
        foreach (var option in arguments.All("option"))
        {
            pipes.Say($"option name {option}");
        }

        for (var i = 0; i < arguments.Number("many", 0); i++)
        {
            pipes.Say($"option name p{i} type spin default 50 min 0 max 100");
        }

        foreach (var name in Spins)
        {
            pipes.Say($"option name {name} type spin default 50 min 0 max 100");
        }
    }

    private long Nodes()
    {
        var nodes = arguments.Has("random") ? Random.Shared.Next() : 100L;
        foreach (var (name, text) in _heeded)
        {
            nodes += (uint)(name + text).Aggregate(0, (hash, character) => (31 * hash) + character);
        }

        return nodes;
    }

    private void Set(string name, string text)
    {
        if (_hasBeenReady && _stale.Contains(name))
        {
            return;
        }

        if (_acting.Contains(name) || _acting.Contains("*"))
        {
            _heeded[name] = text;
        }

        if (double.TryParse(text, CultureInfo.InvariantCulture, out var value)
            && (!_isTuneBuild || (!text.Contains('.') && value is >= 0 and <= 100)))
        {
            _pending[name] = value;
        }

        if (!_isTuneBuild || name == Spins[^1])
        {
            foreach (var (option, pending) in _pending)
            {
                mischief.Values[option] = pending;
            }
        }
    }
}
