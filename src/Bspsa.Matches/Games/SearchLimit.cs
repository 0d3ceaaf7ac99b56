namespace Bspsa.Matches.Games;

/// <summary>What ends a search. Whatever is set goes on the <c>go</c> line.</summary>
internal sealed record SearchLimit(
    TimeControl? Clock = null, long? Nodes = null, int? Depth = null, TimeSpan? MoveTime = null)
{
    public bool IsTimed => Clock is not null || MoveTime is not null;
}
