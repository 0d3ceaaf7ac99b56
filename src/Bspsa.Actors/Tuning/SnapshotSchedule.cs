using System.Diagnostics;
using Bspsa.Storage;

namespace Bspsa.Actors.Tuning;

/// <summary>Spaces snapshots so that recovery is short, and saving them takes a small share of the time.</summary>
internal sealed class SnapshotSchedule(long lastSaved)
{
    private const int RestPerSave = 30;

    private long _lastBegun = lastSaved;
    private long _lastSaved = lastSaved;
    private long _began;
    private TimeSpan _rest;

    public bool IsSaving { get; private set; }

    public bool TryBegin(long sequenceNumber, bool isLast)
    {
        // A finished tune is read far more often than written, and replaying a single review costs most of a second.
        var isDue = isLast
            ? sequenceNumber > Math.Max(_lastBegun, StoredTune.EventsPerSnapshot)
            : sequenceNumber - _lastBegun >= StoredTune.EventsPerSnapshot && Stopwatch.GetElapsedTime(_began) >= _rest;
        if (IsSaving || !isDue)
        {
            return false;
        }

        IsSaving = true;
        _lastBegun = sequenceNumber;
        _began = Stopwatch.GetTimestamp();
        return true;
    }

    /// <summary>Returns the snapshot before this one: it is kept to fall back on, and older ones can go.</summary>
    public long End(bool saved)
    {
        IsSaving = false;
        _rest = Stopwatch.GetElapsedTime(_began) * RestPerSave;
        var previous = _lastSaved;
        if (saved)
        {
            _lastSaved = _lastBegun;
        }

        return previous;
    }
}
