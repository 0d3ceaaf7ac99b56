namespace Bspsa.Matches.Games;

/// <summary>What ends a search. Whatever is set goes on the <c>go</c> line.</summary>
internal sealed record SearchLimit(
    TimeControl? Clock = null, long? Nodes = null, int? Depth = null, TimeSpan? MoveTime = null)
{
    public bool IsTimed => Clock is not null || MoveTime is not null;

    /// <summary>The same amount of search on a machine that needs <paramref name="factor"/> times as long.</summary>
    public SearchLimit Scaled(double factor) => this with
    {
        Clock = Clock is null ? null : Clock with { Time = Clock.Time * factor, Increment = Clock.Increment * factor },
        MoveTime = MoveTime * factor,
    };
}
