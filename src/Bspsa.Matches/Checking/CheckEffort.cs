namespace Bspsa.Matches.Checking;

/// <summary>How much time a check may spend.</summary>
/// <param name="SearchTimes">How long the fixed searches should take together, at each of the quick depths.</param>
/// <param name="EachStep">After this, a step leaves the rest of its parameters unjudged.</param>
/// <param name="BeforeAHang">How long an engine may be silent before a value is blamed for a hang.</param>
/// <param name="IsThorough">Whether to go on, once it is known what a tune must do and warn of.</param>
internal sealed record CheckEffort(
    IReadOnlyList<TimeSpan> SearchTimes, TimeSpan EachStep, TimeSpan BeforeAHang, bool IsThorough)
{
    /// <summary>For the start of a tune.</summary>
    public static readonly CheckEffort Short = new(
        [TimeSpan.FromMilliseconds(2), TimeSpan.FromMilliseconds(30)],
        TimeSpan.FromSeconds(3),
        TimeSpan.FromSeconds(3),
        IsThorough: false);

    public static readonly CheckEffort Full = new(
        Short.SearchTimes,
        TimeSpan.MaxValue,
        TimeSpan.FromSeconds(10),
        IsThorough: true);
}
