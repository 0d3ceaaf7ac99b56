using Bspsa.Tunes;

namespace Bspsa.Actors.Dispatching;

/// <summary>
/// The dispatcher's tunes and workers. It is kept outside the actor so that a restart loses neither: a tune is offered
/// only when it changes, and a worker that has left must still have its tickets taken back.
/// </summary>
internal sealed class Roster
{
    private const int MostGone = 200;

    /// <summary>The latest first.</summary>
    private readonly List<MachineView> _gone = [];

    /// <summary>By the tune's id.</summary>
    public Dictionary<string, Offer> Offers { get; } = [];

    /// <summary>By the worker's id.</summary>
    public Dictionary<string, KnownWorker> Workers { get; } = [];

    public IReadOnlyList<MachineView> Machines => [.. Workers.Values.Select(one => one.Describe(Offers)), .. _gone];

    public void Add(string id, KnownWorker worker)
    {
        Workers[id] = worker;
        _gone.RemoveAll(machine => machine.Name == worker.Name);
    }

    /// <summary>Its machine is remembered as gone, unless another worker has that name.</summary>
    public void Remove(string id)
    {
        if (!Workers.Remove(id, out var worker) || Workers.Values.Any(other => other.Name == worker.Name))
        {
            return;
        }

        _gone.Insert(0, worker.Describe(Offers) with { IsGone = true, Tunes = [] });
        if (_gone.Count > MostGone)
        {
            _gone.RemoveAt(MostGone);
        }
    }
}
