using Bspsa.Builds.Applying;
using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Builds.Numbers;

/// <summary>Finds the numbers of an engine's source that are worth tuning.</summary>
internal static class NumberFinder
{
    /// <summary>Selections are tried from <paramref name="folder"/>, and then from the repository's top.</summary>
    /// <exception cref="InputException">A selection names no source that we read, or no number at all.</exception>
    public static NumberSurvey Find(SourceTree tree, IReadOnlyList<NumberSelection> selections, string folder = "")
    {
        var chosen = selections.SelectMany(selection =>
            SelectedFiles.Of(tree, selection, folder).Select(file => (File: file, Selection: selection))).ToList();
        var uses = new NameUses(tree);
        var surveys = chosen.GroupBy(one => one.File, one => one.Selection)
            .ToDictionary(file => file.Key, file => new FileSurvey(file.Key, [.. file], uses));
        InputException.ThrowIfAny(
        [
            .. chosen.GroupBy(one => one.Selection, one => one.File)
                .Where(selection => !selection.Any(file => HasNumber(surveys[file], selection.Key)))
                .Select(selection => NoNumbers(selection.Key, selection.First())),
        ]);

        return new NumberSurvey(
            NumberNames.MadeUnique([.. surveys.Values.SelectMany(survey => survey.Found)]),
            [.. surveys.Values.SelectMany(survey => survey.Left)]);
    }

    /// <summary>
    /// The search and evaluation files of the engine in <paramref name="folder"/>, best first, by their paths from the
    /// repository's top. Each has a number worth tuning. Last come other files that hold weights, since piece values
    /// and bonuses are often kept with an engine's types or tables.
    /// </summary>
    public static IReadOnlyList<string> LikelyFiles(SourceTree tree, string folder)
    {
        var uses = new NameUses(tree);
        List<FoundNumber> FoundIn(string path) =>
            new FileSurvey(tree.Read(path), [new NumberSelection(path)], uses).Found;

        var own = EngineFiles.Own(tree, folder);
        var subjects = EngineFiles.Ranked(tree, folder, own);
        var withWeights = own.Except(subjects)
            .Where(path => FoundIn(path).Exists(number => EngineFiles.IsWeight(number.Name)));
        return [.. subjects.Where(path => FoundIn(path) is not []), .. withWeights];
    }

    private static bool HasNumber(FileSurvey survey, NumberSelection selection) =>
        survey.Found.SelectMany(number => number.Sites).Concat(survey.Left.Select(number => number.Site))
            .Any(site => selection.Covers(site.Line));

    private static string NoNumbers(NumberSelection selection, SourceFile file)
    {
        var lastLine = file.LineOf(Math.Max(0, file.Text.Length - 1));
        var advice = selection.Lines switch
        {
            null => "name a file of the search",
            var (from, _) when from > lastLine => $"{file.Name} ends at line {lastLine} in this commit",
            _ => "give the lines as they are in this commit, or leave them out for the whole file",
        };
        return $"--numbers {Mistakes.Quote(selection.ToString())} holds no numbers; {advice}";
    }
}
