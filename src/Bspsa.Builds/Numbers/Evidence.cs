namespace Bspsa.Builds.Numbers;

/// <summary>
/// Outside the files of a search or an evaluation, most numbers are squares, sizes and formats that no rule can list.
/// There a number needs a sign that it is a heuristic.
/// </summary>
internal static class Evidence
{
    private static readonly Vocabulary OfPlay = new(
        "search searcher negamax alphabeta pvs qsearch quiesce quiescence bound evaluate evaluation evaluator prune "
        + "pruning reductions ordering mobility safety passed isolated doubled material mvv threshold contempt "
        + "optimism stability soft hard optimum budget inc increment movestogo mtg scale pst psqt");

    private static readonly Vocabulary OfClock = new("time timeman timemanager tm limits");

    public static bool IsHeuristic(Candidate number)
    {
        var stem = Path.GetFileNameWithoutExtension(number.File.Name);
        if (number.Row is not null || EngineFiles.IsSubject(stem) || OfClock.IsIn(stem))
        {
            return true;
        }

        return !Vocabulary.Chores.IsIn(stem) && (IsSign(number.Name) || number.Uses.Prepend(number.Spot).Any(HasSign));
    }

    private static bool HasSign(Spot spot) =>
        spot.Outline.Functions(spot.Token).Any(IsSign) || spot.Outline.Words(spot.Statement).Any(IsSign);

    /// <summary>One letter may stand for anything, and so may a plain <c>value</c>.</summary>
    private static bool IsSign(string name) => name.Length > 1 && name is not ("value" or "valueOf")
        && (Vocabulary.Heuristics.IsIn(name) || Vocabulary.Worths.IsIn(name) || Vocabulary.Depths.IsIn(name)
            || OfPlay.IsIn(name));
}
