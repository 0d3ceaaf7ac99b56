namespace Bspsa.Builds.Numbers;

/// <summary>
/// Ranks the numbers that were found in one file, by how much a tune is likely to gain from each. The points are a
/// judgement, and were not fitted.
/// </summary>
internal sealed class Promises(IEnumerable<Candidate> found)
{
    private const double ForHeuristic = 3;
    private const double ForFineSteps = 2;
    private const double ForSign = 1;

    /// <summary>A whole number below this moves in steps too coarse for most tunes to take one.</summary>
    private const int SmallestFine = 10;

    private const int TierUnit = 1000;

    /// <summary>Of the numbers that a person would choose.</summary>
    private const int RoundUnit = 5;

    /// <summary>With fewer weights, their digits say too little about where they came from.</summary>
    private const int FewestFitted = 20;

    /// <summary>In centipawns. A weight that moves the scores so far is as promising as a named margin.</summary>
    private const double ShiftOfMargin = 4;

    /// <summary>Their formulas act at nearly every node, though they often stand outside the search.</summary>
    private static readonly Vocabulary Formulas = new("reduction reductions pruning lmr lmp history conthist");

    private static readonly Vocabulary MoveOrdering = new(
        "killer killers mvv lva order ordering movepick movepicker picker scorer");

    private readonly bool _areWeightsFitted = AreFitted([.. found.Where(MayBeFitted).Where(IsFine)]);

    /// <summary>
    /// Of a weight that moves the scores by so many centipawns when it is moved halfway to an end. What a wrong value
    /// loses grows with the square of that, and each doubling of the loss is one more sign.
    /// </summary>
    public static double OfShift(double centipawns)
    {
        const double OfNamedMargin = ForHeuristic + ForFineSteps + ForSign;
        var doublingsOfLoss = 2 * Math.Log2(centipawns / ShiftOfMargin);
        return OfNamedMargin + (ForSign * doublingsOfLoss);
    }

    public bool MayBeHandSetWeight(Candidate number) => !Branches.IsInSearch(number.Spot) && !IsFitted(number);

    public double Of(Candidate number)
    {
        var spot = number.Spot;
        var words = spot.Outline.Words(spot.Statement).Append(number.Name).ToList();
        var isInFormula = words.Concat(spot.Outline.Functions(spot.Token)).Any(Formulas.IsIn);
        var isHeuristic = words.Exists(Vocabulary.Heuristics.IsIn) || EngineFiles.IsWeight(number.Name);
        (bool Holds, double Points)[] signs =
        [
            (isHeuristic || isInFormula, ForHeuristic),
            (IsFine(number), ForFineSteps),
            (number.Row is not null, ForHeuristic),
            (number.Name != "" && !number.IsCell, ForSign),
            (Branches.IsInSearch(spot), ForSign),
            (words.Exists(Vocabulary.Depths.Ends), ForSign),

            // Someone has tuned it before.
            (IsUnround(number), ForSign),

            // It acts only under a clock.
            (words.Exists(Vocabulary.Clocks.IsIn), -ForFineSteps),
            (number.Size == 2, -ForSign),
            (IsTier(number, words), -ForHeuristic - ForFineSteps),
            (IsFitted(number), -ForHeuristic - ForFineSteps),
        ];
        return signs.Where(sign => sign.Holds).Sum(sign => sign.Points);
    }

    private bool IsFitted(Candidate number) => _areWeightsFitted && MayBeFitted(number);

    private static bool IsFine(Candidate number) => number.Literal.IsReal || number.Size >= SmallestFine;

    private static bool IsUnround(Candidate number) =>
        IsFine(number) && number.Size % RoundUnit != 0 && !double.IsPow2(number.Size);

    /// <summary>Any weight of the evaluation, but a row with a range is one that its author tunes in games.</summary>
    private static bool MayBeFitted(Candidate number) =>
        number.Row is null && (number.IsInScore || EngineFiles.IsWeight(number.Name));

    /// <summary>
    /// Many weights that are mostly not round were fitted to positions, which leaves a short tune little to gain. Those
    /// among them that are round are so by chance.
    /// </summary>
    private static bool AreFitted(List<Candidate> weights) =>
        weights.Count >= FewestFitted && weights.Count(IsUnround) > weights.Count / 2;

    /// <summary>Round thousands that put one kind of move before another. Only their order matters.</summary>
    private static bool IsTier(Candidate number, List<string> words)
    {
        var spot = number.Spot;
        var file = Path.GetFileNameWithoutExtension(number.File.Name);
        string[] names = [file, .. spot.Outline.Functions(spot.Token), .. words];
        return number.Size % TierUnit == 0 && Array.Exists(names, MoveOrdering.IsIn);
    }
}
