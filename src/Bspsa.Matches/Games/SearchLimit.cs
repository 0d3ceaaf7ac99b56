namespace Bspsa.Matches.Games;

/// <summary>What ends a search. Whatever is set goes on the <c>go</c> line.</summary>
internal sealed record SearchLimit(
    TimeControl? Clock = null, long? Nodes = null, int? Depth = null, TimeSpan? MoveTime = null)
{
    public bool IsTimed => Clock is not null || MoveTime is not null;

    /// <summary>As a user would say it, such as 8+0.08 or depth 5.</summary>
    public string Text => this switch
    {
        { Clock: { } clock } => $"{clock}",
        { Nodes: { } nodes } => $"{nodes} nodes",
        { Depth: { } depth } => $"depth {depth}",
        _ => $"{MoveTime?.TotalMilliseconds} ms a move",
    };

    /// <summary>A search that takes about so many times as long. Each ply is taken to double it.</summary>
    public SearchLimit Times(int factor) =>
        new(Clock?.Scaled(factor), Nodes * factor, Depth + int.Log2(factor), MoveTime * factor);
}
