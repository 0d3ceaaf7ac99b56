using Bspsa.Core;
using Bspsa.Protocol;
using Bspsa.Tunes;
using Google.Protobuf;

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
    private IMessage? _lastCopied;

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
        var last = _tune.Journal.LastNumber();
        if ((_file.Length != _lengthLeft || IsAheadOfTheJournal(last)) && !FindPlace())
        {
            _lengthLeft = -1;
            throw new StoreException(Foreign);
        }

        foreach (var (number, happened) in _tune.Journal.Events(_copiedEvent, last))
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

            _copiedEvent = number;
            _copiedBytes += text.Length;
            _lastCopied = happened;
        }

        _lengthLeft = _file.Length;
    }

    public void Dispose() => _file.Dispose();

    /// <summary>After a failover to a replica that lagged, what we last copied may be gone, or replaced.</summary>
    private bool IsAheadOfTheJournal(long last) => last < _copiedEvent || (_lastCopied is not null
        && !_lastCopied.Equals(_tune.Journal.Events(_copiedEvent - 1, _copiedEvent).Single().Event));

    /// <summary>Walks back to the last pair that the file has, whole or in part, in its right place.</summary>
    private bool FindPlace()
    {
        var length = _file.Length;
        var isOurOwn = length == _lengthLeft;
        (_copiedEvent, _copiedBytes) = length == 0 ? (0, 0) : _tune.ReadPgnEnd();
        _lastCopied = null;
        while (_copiedEvent > 0)
        {
            var step = _tune.Journal.Events(Math.Max(0, _copiedEvent - EventsPerStep), _copiedEvent);
            foreach (var (number, happened) in step.Reverse())
            {
                var text = (happened as PairPlayed)?.Pgn.Memory ?? default;
                _copiedEvent = number - 1;
                _copiedBytes -= text.Length;
                if (Read(_copiedBytes, text.Length) is [_, ..] found && text.Span.StartsWith(found))
                {
                    return TryEndAt(_copiedBytes + text.Length, lastPair: text.Span);
                }
            }
        }

        if (length == 0)
        {
            return true;
        }

        if (isOurOwn)
        {
            SetAsideFrom(0);
        }

        return isOurOwn;
    }

    /// <summary>Sets aside any games after the last pair. False if they are of another event.</summary>
    private bool TryEndAt(long end, ReadOnlySpan<byte> lastPair)
    {
        if (_file.Length <= end)
        {
            return true;
        }

        var eventTag = lastPair[..(lastPair.IndexOf("\n"u8) + 1)];
        if (!eventTag.SequenceEqual(Read(end, eventTag.Length)))
        {
            return false;
        }

        SetAsideFrom(end);
        return true;
    }

    private byte[] Read(long offset, int most)
    {
        var bytes = new byte[Math.Clamp(_file.Length - offset, 0, most)];
        _file.Position = offset;
        _file.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Games of this tune that its journal has lost no longer count, but they are not thrown away.</summary>
    private void SetAsideFrom(long offset)
    {
        using (var aside = new FileStream($"{_file.Name}.lost", FileMode.Append))
        {
            _file.Position = offset;
            _file.CopyTo(aside);
            aside.Flush(flushToDisk: true);
        }

        _file.SetLength(offset);
    }
}
