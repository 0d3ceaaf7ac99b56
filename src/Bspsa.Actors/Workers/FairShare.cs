namespace Bspsa.Actors.Workers;

/// <summary>A tune's claim on a machine. One of its pairs takes 1/<c>Capacity</c> of it.</summary>
internal readonly record struct Claim(string Tune, int Priority, int Capacity, int Playing);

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
    private Dictionary<string, int> _slots = [];
    private Claim[] _terms = [];
    private TimeSpan _sinceDivided;

    /// <summary>
    /// The slots that each tune may fill now. A tune grows only into room that others have already left, so that
    /// engines never outnumber the cores. A claim of priority 0 gets none, though its last pairs still take room.
    /// </summary>
    public Dictionary<string, int> Divide(IReadOnlyList<Claim> claims, TimeSpan elapsed)
    {
        Claim[] wanting = [.. claims.Where(claim => claim.Priority > 0)];
        Claim[] terms = [.. wanting.Select(claim => claim with { Playing = 0 })];
        var isNew = !terms.SequenceEqual(_terms);
        (double priorities, var used) = (wanting.Sum(claim => claim.Priority), wanting.Sum(Share));
        _credits = wanting.ToDictionary(claim => claim.Tune, claim => isNew
            ? 0
            : _credits[claim.Tune] + (((used * claim.Priority / priorities) - Share(claim)) * (elapsed / Turn)));
        if (isNew || (_sinceDivided += elapsed) >= Turn)
        {
            (_terms, _sinceDivided) = (terms, TimeSpan.Zero);
            _slots = Targets(wanting, claim => (claim.Priority / priorities) + _credits[claim.Tune]);
        }

        var room = 1 - claims.Sum(Share);
        return claims.ToDictionary(claim => claim.Tune, claim =>
        {
            var fitting = (int)Math.Max(0, (room * claim.Capacity) + Tolerance);
            var growth = Math.Min(_slots.GetValueOrDefault(claim.Tune) - claim.Playing, fitting);
            room -= (double)Math.Max(0, growth) / claim.Capacity;
            return claim.Playing + growth;
        });
    }

    private static double Share(Claim claim) => (double)claim.Playing / claim.Capacity;

    private static Dictionary<string, int> Targets(Claim[] claims, Func<Claim, double> owed)
    {
        var slots = claims.ToDictionary(claim => claim.Tune, _ => 0);
        var room = 1.0;
        while (Array.FindAll(claims, claim => 1.0 / claim.Capacity <= room + Tolerance) is [_, ..] fitting)
        {
            var next = fitting.MaxBy(claim => owed(claim) - ((double)slots[claim.Tune] / claim.Capacity));
            slots[next.Tune]++;
            room -= 1.0 / next.Capacity;
        }

        return slots;
    }
}
