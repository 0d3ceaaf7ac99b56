using Bspsa.Chess.Rules;

namespace Bspsa.SampleEngine;

/// <summary>The result of searching to one depth. MateIn counts moves, and is negative when being mated.</summary>
internal readonly record struct SearchReport(
    int Depth, int Score, int? MateIn, long Nodes, long Milliseconds, Move Best);
