using Bspsa.Actors.Running;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>A subscriber to every tune's news, which knows how fast each is played. Any thread may use it.</summary>
internal sealed class PaceSubscriber
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, RateMeter> _meters = [];

    /// <summary>A tune that stops playing begins afresh, so a pause does not count against its pace.</summary>
    public void Follow(TuneNews news)
    {
        lock (_gate)
        {
            if (news is { IsClosed: false, Status: { IsPlaying: true } status })
            {
                _meters.TryAdd(news.Name, new RateMeter());
                _meters[news.Name].Note(status.PairsDone);
            }
            else
            {
                _meters.Remove(news.Name);
            }
        }
    }

    /// <summary>With its pace as of now, which falls while no pair comes.</summary>
    public TuneStatus? WithPace(TuneStatus? status)
    {
        lock (_gate)
        {
            return status is null
                ? null
                : status with { PairsPerSecond = _meters.GetValueOrDefault(status.Spec.Name)?.PerSecond };
        }
    }
}
