namespace Bspsa.Chess;

internal sealed record SkippedOpening(int Line, string Reason);
