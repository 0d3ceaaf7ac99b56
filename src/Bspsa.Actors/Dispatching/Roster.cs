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
    private readonly List<(string Id, MachineView Machine)> _gone = [];

    /// <summary>By the tune's id.</summary>
    public Dictionary<string, Offer> Offers { get; } = [];

    /// <summary>By the worker's id.</summary>
    public Dictionary<string, KnownWorker> Workers { get; } = [];

    public IReadOnlyList<MachineView> Machines =>
        [.. Workers.Values.Select(one => one.Describe(Offers)), .. _gone.Select(one => one.Machine)];

    /// <summary>It is no longer among the gone. After a restart, only its name shows that it was.</summary>
    public void Add(string id, KnownWorker worker)
    {
        Workers[id] = worker;
        var own = _gone.FindIndex(one => one.Id == id);
        var place = own >= 0 ? own : _gone.FindIndex(one => one.Machine.Name == worker.Name);
        if (place >= 0)
        {
            _gone.RemoveAt(place);
        }
    }

    /// <summary>It is remembered as gone.</summary>
    public void Remove(string id)
    {
        if (!Workers.Remove(id, out var worker))
        {
            return;
        }

        _gone.Insert(0, (id, worker.Describe(Offers) with { IsGone = true, Tunes = [] }));
        if (_gone.Count > MostGone)
        {
            _gone.RemoveAt(MostGone);
        }
    }
}
