namespace Bspsa.Chess.Openings;

internal sealed record SkippedOpening(int Line, string Reason);
