namespace Bspsa.Actors.Workers;

/// <summary>What a tune wants of a machine. One of its pairs takes 1/<c>Capacity</c> of it.</summary>
internal readonly record struct SlotDemand(string Tune, int Priority, int Capacity, int Playing)
{
    public double SlotShare => 1.0 / Capacity;

    public double ShareInUse => (double)Playing / Capacity;
}

/// <summary>
/// Divides a machine's slots among tunes by priority. Whole slots cannot match every ratio, so each tune keeps a credit
/// of the time that it is owed, and the division is made afresh now and then.
/// </summary>
internal sealed class FairShare
{
    /// <summary>
    /// Engines restart when a slot changes hands, so that must be rare beside the time they take to start.
    /// </summary>
    public static readonly TimeSpan Turn = TimeSpan.FromSeconds(5);

    private const double Tolerance = 1e-9;

    private Dictionary<string, double> _credits = [];
    private Dictionary<string, int> _targets = [];
    private TimeSpan _sinceDivided;

    // What the targets were worked out for.
    private SlotDemand[] _wishes = [];
    private double _reserved;

    /// <summary>Whether that share of the machine is free beside the pairs in play.</summary>
    public static bool Fits(double share, IReadOnlyList<SlotDemand> demands) =>
        demands.Sum(demand => demand.ShareInUse) + share <= 1 + Tolerance;

    /// <summary>
    /// The slots that each tune may fill now, with a share of the machine <paramref name="reserved"/>. A tune grows
    /// only into room that others have already left, so that engines never outnumber the cores. A demand of priority 0
    /// gets none, though its last pairs still take room.
    /// </summary>
    public Dictionary<string, int> Divide(IReadOnlyList<SlotDemand> demands, TimeSpan elapsed, double reserved = 0)
    {
        SlotDemand[] wanting = [.. demands.Where(demand => demand.Priority > 0)];
        SlotDemand[] wishes = [.. wanting.Select(demand => demand with { Playing = 0 })];
        var haveNewWishes = !wishes.SequenceEqual(_wishes);
        _credits = haveNewWishes ? wanting.ToDictionary(demand => demand.Tune, _ => 0.0) : Credits(wanting, elapsed);
        _sinceDivided += elapsed;
        if (haveNewWishes || reserved != _reserved || _sinceDivided >= Turn)
        {
            _wishes = wishes;
            _reserved = reserved;
            _sinceDivided = TimeSpan.Zero;
            _targets = Targets(wanting);
        }

        return StepsTowardsTargets(demands);
    }

    private static double PriorityShare(SlotDemand demand, SlotDemand[] all) =>
        (double)demand.Priority / all.Sum(other => other.Priority);

    /// <summary>A tune gains credit while it has less than its part of what is in use.</summary>
    private Dictionary<string, double> Credits(SlotDemand[] wanting, TimeSpan elapsed)
    {
        var inUse = wanting.Sum(demand => demand.ShareInUse);
        return wanting.ToDictionary(demand => demand.Tune, demand =>
        {
            var shortfall = (inUse * PriorityShare(demand, wanting)) - demand.ShareInUse;
            return _credits[demand.Tune] + (shortfall * (elapsed / Turn));
        });
    }

    /// <summary>Hands out one slot at a time, each to the tune that is owed most.</summary>
    private Dictionary<string, int> Targets(SlotDemand[] wanting)
    {
        var slots = wanting.ToDictionary(demand => demand.Tune, _ => 0);
        var owed = wanting.ToDictionary(
            demand => demand.Tune,
            demand => ((1 - _reserved) * PriorityShare(demand, wanting)) + _credits[demand.Tune]);
        var room = 1 - _reserved;
        while (wanting.Where(demand => demand.SlotShare <= room + Tolerance).ToList() is [_, ..] fitting)
        {
            var next = fitting.MaxBy(demand => owed[demand.Tune] - ((double)slots[demand.Tune] / demand.Capacity));
            slots[next.Tune]++;
            room -= next.SlotShare;
        }

        return slots;
    }

    private Dictionary<string, int> StepsTowardsTargets(IReadOnlyList<SlotDemand> demands)
    {
        Dictionary<string, int> slots = [];
        var room = 1 - _reserved - demands.Sum(demand => demand.ShareInUse);
        foreach (var demand in demands)
        {
            var fitting = (int)Math.Max(0, (room * demand.Capacity) + Tolerance);
            var growth = Math.Min(_targets.GetValueOrDefault(demand.Tune) - demand.Playing, fitting);
            room -= Math.Max(0, growth) * demand.SlotShare;
            slots[demand.Tune] = demand.Playing + growth;
        }

        return slots;
    }
}
