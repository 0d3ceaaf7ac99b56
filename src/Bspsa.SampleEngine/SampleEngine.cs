using System.Globalization;
using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;

namespace Bspsa.SampleEngine;

/// <summary>A small UCI engine whose evaluation weights are options, so that the demo needs no install.</summary>
internal sealed class SampleEngine
{
    private const string Chess960Option = "UCI_Chess960";

    private readonly TextWriter _output;
    private readonly Commands _commands;
    private readonly Evaluation _evaluation = new();
    private readonly PositionHistory _history = new();
    private readonly Search _search;
    private bool _isChess960;

    // The command that _history reflects, if it had moves. During a game, each position command extends the last.
    private string? _positionCommand;

    private SampleEngine(TextReader input, TextWriter output)
    {
        _output = output;
        _commands = new Commands(input, output);
        _search = new Search(_history, _evaluation, _commands);
        _history.Reset(Fen.Parse(Fen.Standard));
    }

    /// <summary>Serves UCI until quit or the end of input. Each of the defaults is NAME=VALUE.</summary>
    public static int Run(TextReader input, TextWriter output, params string[] defaults)
    {
        var engine = new SampleEngine(input, output);
        var first = new Queue<string>(defaults.Select(text => $"setoption name {text.Replace("=", " value ")}"));
        while ((first.TryDequeue(out var own) ? own : engine._commands.Next()) is { } line and not "quit")
        {
            try
            {
                engine.Execute(line.Replace('\t', ' '));
            }
            catch (FormatException fault)
            {
                output.WriteLine($"info string {fault.Message}");
            }
        }

        output.Flush();
        return 0;
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private void Execute(string line)
    {
        // UCI says to ignore an unknown command.
        switch (line.AsSpan(0, line.IndexOf(' ') is >= 0 and var end ? end : line.Length))
        {
            case "uci":
                Identify();
                break;
            case "isready":
                _output.WriteLine("readyok");
                break;
            case "setoption":
                SetOption(Words(line));
                break;
            case "position":
                SetPosition(line);
                break;
            case "go":
                Go(SearchLimits.Parse(Words(line), _history.Current.SideToMove));
                break;
        }
    }

    private void Identify()
    {
        _output.WriteLine("id name bspsa sample engine");
        _output.WriteLine("id author The bspsa authors");
        _output.WriteLine($"option name {Chess960Option} type check default false");
        foreach (var weight in _evaluation.Weights)
        {
            _output.WriteLine(weight.Declaration);
        }

        _output.WriteLine("uciok");
    }

    private void SetOption(string[] words)
    {
        if (words is not [_, "name", var name, "value", var value])
        {
            throw new FormatException("expected: setoption name NAME value VALUE");
        }

        if (name.Equals(Chess960Option, StringComparison.OrdinalIgnoreCase) && bool.TryParse(value, out var isOn))
        {
            _isChess960 = isOn;
            _positionCommand = null;
            return;
        }

        var weight =
            _evaluation.Weights.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (weight is null
            || !int.TryParse(value, CultureInfo.InvariantCulture, out var number)
            || !weight.TrySet(number))
        {
            throw new FormatException($"no option {name} takes the value {value}");
        }
    }

    private void SetPosition(string line)
    {
        var last = _positionCommand;
        var rest = "";
        _positionCommand = null;
        var movesAt = line.IndexOf(" moves", StringComparison.Ordinal);
        if (last is not null && line.StartsWith(last, StringComparison.Ordinal)
            && line.AsSpan(last.Length) is [] or [' ', ..])
        {
            rest = line[last.Length..];
        }
        else
        {
            _history.Reset(Fen.Parse(Words(movesAt < 0 ? line : line[..movesAt]) switch
            {
                [_, "startpos"] => Fen.Standard,
                [_, "fen", .. var fields] => string.Join(' ', fields),
                _ => throw new FormatException("expected: position startpos|fen FEN [moves MOVE...]"),
            }));
            rest = movesAt < 0 ? rest : line[(movesAt + " moves".Length)..];
        }

        foreach (var word in Words(rest))
        {
            if (!UciMove.TryParse(word, out var text)
                || !text.TryResolve(in _history.Current, _isChess960, out var move))
            {
                throw new FormatException($"the move {word} is not legal");
            }

            _history.Play(move);
        }

        _positionCommand = movesAt < 0 ? null : line;
    }

    private void Go(SearchLimits limits)
    {
        var best = _search.Run(limits, Report);
        _output.WriteLine(best is { } move ? $"bestmove {UciMove.Of(move, _isChess960)}" : "bestmove 0000");
    }

    private void Report(SearchReport report)
    {
        var score = report.MateIn is { } moves ? $"mate {moves}" : $"cp {report.Score}";
        _output.WriteLine($"info depth {report.Depth} score {score} nodes {report.Nodes} time {report.Milliseconds} "
            + $"pv {UciMove.Of(report.Best, _isChess960)}");

        // A quick search sends all its lines in one write, with the best move.
        if (report.Milliseconds > 0)
        {
            _output.Flush();
        }
    }
}
