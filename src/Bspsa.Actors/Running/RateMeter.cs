using System.Diagnostics;

namespace Bspsa.Actors.Running;

/// <summary>Pairs a second, over the latest readings at which the count had grown.</summary>
internal sealed class RateMeter
{
    private const int MostReadings = 200;

    private readonly Queue<Reading> _readings = [];
    private long? _lastCount;

    /// <summary>Up to now, so it falls while the count stands still. Null until the count has grown.</summary>
    public double? PerSecond => _readings.TryPeek(out var oldest) && _lastCount > oldest.Count
        ? (_lastCount - oldest.Count) / Stopwatch.GetElapsedTime(oldest.Time).TotalSeconds
        : null;

    public void Note(long count)
    {
        if (count == _lastCount)
        {
            return;
        }

        _lastCount = count;
        _readings.Enqueue(new Reading(Stopwatch.GetTimestamp(), count));
        if (_readings.Count > MostReadings)
        {
            _readings.Dequeue();
        }
    }

    private readonly record struct Reading(long Time, long Count);
}
