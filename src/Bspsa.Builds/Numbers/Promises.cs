namespace Bspsa.Builds.Numbers;

/// <summary>
/// Ranks numbers by how likely their author is to tune them. The points are a judgement, and were not fitted.
/// </summary>
internal static class Promises
{
    private const double ForHeuristic = 3;
    private const double ForFineSteps = 2;
    private const double ForSign = 1;

    /// <summary>A whole number below this moves in steps too coarse for most tunes to take one.</summary>
    private const int SmallestFine = 10;

    private const int TierUnit = 1000;

    private static readonly Vocabulary MoveOrdering = new(
        "killer killers mvv lva order ordering movepick movepicker picker scorer");

    public static double Of(Candidate number)
    {
        var spot = number.Spot;
        var words = spot.Outline.Words(spot.Statement).Append(number.Name).ToList();
        var isFine = number.Literal.IsReal || number.Size >= SmallestFine;
        var isUnround = isFine && number.Size % 5 != 0 && !double.IsPow2(number.Size);
        (bool Holds, double Points)[] signs =
        [
            (words.Exists(Vocabulary.Heuristics.IsIn) || EngineFiles.IsWeight(number.Name), ForHeuristic),
            (isFine, ForFineSteps),
            (number.Row is not null, ForHeuristic),
            (number.Name != "" && !number.IsCell, ForSign),
            (Branches.IsInSearch(spot), ForSign),
            (words.Exists(Vocabulary.Depths.Ends), ForSign),

            // Someone has tuned it before.
            (isUnround, ForSign),

            // It acts only under a clock.
            (words.Exists(Vocabulary.Clocks.IsIn), -ForFineSteps),
            (number.Size == 2, -ForSign),
            (IsTier(number, words), -ForHeuristic - ForFineSteps),
        ];
        return signs.Where(sign => sign.Holds).Sum(sign => sign.Points);
    }

    /// <summary>Round thousands that put one kind of move before another. Only their order matters.</summary>
    private static bool IsTier(Candidate number, List<string> words)
    {
        var spot = number.Spot;
        var file = Path.GetFileNameWithoutExtension(number.File.Name);
        string[] names = [file, .. spot.Outline.Functions(spot.Token), .. words];
        return number.Size % TierUnit == 0 && Array.Exists(names, MoveOrdering.IsIn);
    }
}
