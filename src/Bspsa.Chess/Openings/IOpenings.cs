namespace Bspsa.Chess.Openings;

internal interface IOpenings
{
    /// <summary>A pure function, safe on any thread. The number counts from 0 and may exceed a book's size.</summary>
    Opening Pick(ulong seed, long number);
}
