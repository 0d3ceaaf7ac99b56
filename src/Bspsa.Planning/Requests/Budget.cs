using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Requests;

/// <summary>How much is to be played. With both, it ends at whichever comes first.</summary>
internal sealed record Budget(long? Pairs, double? Hours = null)
{
    public const long MostPairs = 1_000_000_000;

    private const double LeastHours = 1e-6;
    private const double MostHours = 100_000;

    /// <summary>The pairs that a budget of time may grow to, or 0 for a budget of pairs.</summary>
    public long Cap => Hours is null ? 0 : Pairs ?? MostPairs;

    /// <summary>For a budget of time, this is a guess.</summary>
    public long FirstPairs => Hours is null ? Pairs ?? 1 : Math.Min(Cap, TuneSpec.PairsUntilPaceIsKnown);

    /// <summary>Null if neither is given.</summary>
    public static Budget? Read(GivenSettings settings) => settings.Has(Keys.Pairs) || settings.Has(Keys.Hours)
        ? new Budget(settings.Whole(Keys.Pairs, 1, MostPairs), settings.Number(Keys.Hours, LeastHours, MostHours))
        : null;

    /// <summary>The same spec with this budget. An improvement's hours are for all its steps.</summary>
    public TuneSpec For(TuneSpec spec) => spec.Improve is { } improve
        ? new(spec) { Improve = For(improve) }
        : new(spec) { Pairs = FirstPairs, Hours = Hours ?? 0, MostPairs = Cap };

    private ImproveSpec For(ImproveSpec improve) =>
        new(improve) { Hours = Hours ?? improve.Hours, MostPairs = Math.Max(improve.MostPairs, Pairs ?? MostPairs) };
}
