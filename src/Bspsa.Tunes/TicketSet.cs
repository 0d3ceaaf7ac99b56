namespace Bspsa.Tunes;

/// <summary>
/// The tickets that are done. They finish nearly in order, so only those ahead of the first gap are listed.
/// </summary>
internal sealed class TicketSet(long through, IEnumerable<long> later)
{
    private readonly HashSet<long> _later = [.. later];

    public long Through { get; private set; } = through;

    public IEnumerable<long> Later => _later.Order();

    public long Count => Through + _later.Count;

    public bool Contains(long ticket) => ticket <= Through || _later.Contains(ticket);

    /// <summary>It must not be there already.</summary>
    public void Add(long ticket)
    {
        _later.Add(ticket);
        while (_later.Remove(Through + 1))
        {
            Through++;
        }
    }
}
