using Bspsa.Core;
using Bspsa.Protocol;
using Bspsa.Protocol.State;

namespace Bspsa.Storage;

/// <summary>
/// A copy of the PGN text in a tune's journal. It only ever trails the journal, so it holds exactly the games that
/// count: after a crash it is completed from the byte where it stopped, and if it is deleted it is written again.
/// </summary>
internal sealed class PgnFile : IDisposable
{
    private const int EventsPerStep = 200;

    private readonly StoredTune _tune;
    private readonly FileStream _file;
    private long _copiedEvent;
    private long _copiedBytes;
    private long _lengthLeft;

    /// <exception cref="InputException">It cannot be written, or it holds something else.</exception>
    public PgnFile(StoredTune tune, string path)
    {
        _tune = tune;
        _file = Open(path);
        try
        {
            if (!FindPlace())
            {
                throw new InputException(Foreign);
            }
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    private string Foreign =>
        $"{_file.Name} holds games that are not those of '{_tune.Name}'; move it away, or give another --pgn. "
        + "A missing file is written again from the journal.";

    public static FileStream Open(string path)
    {
        try
        {
            var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
            if (!file.CanSeek)
            {
                file.Dispose();
                throw new IOException("it is a pipe or a terminal; give --pgn an ordinary file");
            }

            return file;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot write the PGN file {path}: {failure.Message}");
        }
    }

    /// <summary>Completes a file that was begun. A missing or empty one may since have gone to another tune.</summary>
    public static void CompleteIfBegun(Database database, TuneStatus tune)
    {
        var path = tune.Spec.PgnPath;
        if (new FileInfo(path) is { Exists: true, Length: > 0 and var length } && length < tune.PgnBytes)
        {
            using var file = new PgnFile(new StoredTune(database, tune.Spec.Name), path);
            file.CatchUp();
        }
    }

    /// <summary>Appends the games that have been journalled since the last call.</summary>
    /// <exception cref="StoreException">It cannot be written, or something else has written to it.</exception>
    public void CatchUp()
    {
        // Writing on regardless would leave a hole in a file that was emptied, or overwrite another tune's games.
        if (_file.Length != _lengthLeft && !FindPlace())
        {
            _lengthLeft = -1;
            throw new StoreException(Foreign);
        }

        foreach (var (number, happened) in _tune.Journal.Events(_copiedEvent, _tune.Journal.LastNumber()))
        {
            var text = (happened as PairPlayed)?.Pgn.Memory ?? default;
            try
            {
                RandomAccess.Write(_file.SafeFileHandle, text.Span, _copiedBytes);
            }
            catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
            {
                throw new StoreException(
                    $"cannot write the PGN file {_file.Name}: {failure.Message.TrimEnd('.')}. The games are safe in "
                    + "the journal: make room, and run the same command again.",
                    failure);
            }

            (_copiedEvent, _copiedBytes) = (number, _copiedBytes + text.Length);
        }

        _lengthLeft = _file.Length;
    }

    public void Dispose() => _file.Dispose();

    /// <summary>Walks back to the pair in which the file ends, and checks that the file does end with it.</summary>
    private bool FindPlace()
    {
        var length = _file.Length;
        if (length == 0)
        {
            (_copiedEvent, _copiedBytes) = (0, 0);
            return true;
        }

        (_copiedEvent, _copiedBytes) = _tune.ReadPgnEnd();
        while (_copiedEvent > 0 && _copiedBytes >= length)
        {
            var step = _tune.Journal.Events(Math.Max(0, _copiedEvent - EventsPerStep), _copiedEvent);
            foreach (var (number, happened) in step.Reverse())
            {
                var text = (happened as PairPlayed)?.Pgn.Memory ?? default;
                (_copiedEvent, _copiedBytes) = (number - 1, _copiedBytes - text.Length);
                if (_copiedBytes < length)
                {
                    var ending = new byte[length - _copiedBytes];
                    _file.Position = _copiedBytes;
                    _file.ReadExactly(ending);
                    return text.Span.StartsWith(ending);
                }
            }
        }

        return false;
    }
}
