using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Bspsa.Chess;
using Bspsa.Chess.Rules;

namespace Bspsa.Matches.Games;

/// <summary>The <c>position</c> and <c>go</c> lines for each move of one game, built without allocating.</summary>
internal sealed class SearchRequest(Game game, SearchLimit limit)
{
    private const int RoomForMoveAndGo = 512;

    private readonly string _fixedLimits = string.Create(
        CultureInfo.InvariantCulture,
        $"{limit.Nodes:' nodes '0}{limit.Depth:' depth '0}"
        + $"{(limit.MoveTime is { } time ? Milliseconds(time) : (long?)null):' movetime '0}\n");

    private byte[] _bytes = new byte[4096];
    private int _positionLength;
    private int _movesWritten;

    public string Position
    {
        get
        {
            WritePosition();
            return Encoding.ASCII.GetString(_bytes, 0, _positionLength);
        }
    }

    public ReadOnlySpan<byte> Next(Clock? white, Clock? black)
    {
        WritePosition();
        var length = _positionLength;
        length += Write("\ngo", length);
        if (white is not null && black is not null)
        {
            length += Write(" wtime ", Milliseconds(white.Left), length);
            length += Write(" btime ", Milliseconds(black.Left), length);
            if (white.Increment + black.Increment > TimeSpan.Zero)
            {
                length += Write(" winc ", Increment(white), length);
                length += Write(" binc ", Increment(black), length);
            }

            if ((game.SideToMove == Color.White ? white : black).MovesToGo is > 0 and var movesToGo)
            {
                length += Write(" movestogo ", movesToGo, length);
            }
        }

        length += Write(_fixedLimits, length);
        return _bytes.AsSpan(0, length);
    }

    /// <summary>Never 0, which engines take to mean "no limit".</summary>
    private static long Milliseconds(TimeSpan time) => Math.Max(1, (long)Math.Round(time.TotalMilliseconds));

    private static long Increment(Clock clock) => clock.Increment > TimeSpan.Zero ? Milliseconds(clock.Increment) : 0;

    private void WritePosition()
    {
        if (_positionLength == 0)
        {
            _positionLength = Write($"position fen {game.StartFen}", 0);
        }

        while (_movesWritten < game.Moves.Count)
        {
            if (_bytes.Length - _positionLength < RoomForMoveAndGo)
            {
                Array.Resize(ref _bytes, _bytes.Length * 2);
            }

            _positionLength += Write(_movesWritten == 0 ? " moves " : " ", _positionLength);
            _positionLength += game.WriteUci(game.Moves[_movesWritten], _bytes.AsSpan(_positionLength));
            _movesWritten++;
        }
    }

    private int Write(string text, int at) => Encoding.ASCII.GetBytes(text, _bytes.AsSpan(at));

    private int Write(string label, long number, int at)
    {
        Utf8.TryWrite(_bytes.AsSpan(at), CultureInfo.InvariantCulture, $"{label}{number}", out var length);
        return length;
    }
}
