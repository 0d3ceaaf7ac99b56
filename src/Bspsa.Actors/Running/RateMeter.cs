using System.Diagnostics;

namespace Bspsa.Actors.Running;

/// <summary>Pairs a second, over the last two hundred readings at which the count had grown.</summary>
internal sealed class RateMeter
{
    private const int Readings = 200;

    private readonly Queue<(long Time, long Count)> _readings = [];
    private long _lastCount = -1;

    public double? Read(long count)
    {
        if (count != _lastCount)
        {
            _readings.Enqueue((Stopwatch.GetTimestamp(), _lastCount = count));
        }

        var oldest = _readings.Count > Readings ? _readings.Dequeue() : _readings.Peek();
        return count > oldest.Count
            ? (count - oldest.Count) / Stopwatch.GetElapsedTime(oldest.Time).TotalSeconds
            : null;
    }
}
