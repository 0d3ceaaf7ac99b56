using Bspsa.Builds.Caching;
using Bspsa.Builds.Numbers;
using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>The numbers of a commit that a request means, and the others on the lines that it names.</summary>
/// <param name="Kept">Each with its sites, its value there and its range.</param>
/// <param name="Left">Each with the reason.</param>
internal sealed record NumberList(IReadOnlyList<ListedParameter> Kept, IReadOnlyList<LeftNumber> Left)
{
    /// <summary>Those that a parameter file gave, as it gave them.</summary>
    public IReadOnlyList<ListedParameter> Listed { get; private init; } = [];

    /// <summary>Of those that were found, by name: higher is likelier to be worth tuning.</summary>
    public IReadOnlyDictionary<string, double> Promises { get; init; } = new Dictionary<string, double>();

    /// <summary>The names of those that were found, and may be weights that someone set by hand.</summary>
    public IReadOnlySet<string> PossibleWeights { get; private init; } = new HashSet<string>();

    /// <summary>How many of those that pass the screening are to be tuned, at most.</summary>
    public int Most { get; init; } = int.MaxValue;

    /// <summary>
    /// What <c>--numbers</c> finds, and the rows of a parameter file that have sites. It builds nothing.
    /// </summary>
    /// <exception cref="InputException">A selection is wrong, or a site does not hold its row's value.</exception>
    public static NumberList Read(
        RecipeSpec recipe, IReadOnlyList<Given> selections, IReadOnlyList<ListedParameter> rows)
    {
        var tree = TreeOf(recipe);
        var survey = Survey(tree, recipe, selections);

        // The user's own rows win, and one that is held keeps its number from being found.
        var ownSites = rows.SelectMany(row => row.Sites).ToHashSet();
        var ownNames = rows.Select(row => row.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var found = survey.Found.Where(one => !one.Sites.Any(ownSites.Contains) && !ownNames.Contains(one.Name));
        List<ListedParameter> kept = [.. rows.Where(IsTuned), .. found.Select(RowOf)];
        var problems = new Problems();
        var specs = kept.Select(row => problems.Attempt(() => SpecOf(row))).OfType<ParameterSpec>().ToList();
        problems.ThrowIfAny();

        specs.RequireIn(tree);
        return new NumberList(kept, survey.Left)
        {
            Listed = [.. rows.Where(IsTuned)],
            Promises = found.ToDictionary(one => one.Name, one => one.Promise),
            PossibleWeights = found.Where(one => one.MayBeHandSetWeight).Select(one => one.Name).ToHashSet(),
        };
    }

    /// <summary>With a file's rows, and as many more as make up the count. They stay in their order.</summary>
    public NumberList MostPromising(int count)
    {
        var chosen = Kept.OrderByDescending(row => Promises.GetValueOrDefault(row.Name, double.MaxValue))
            .Take(Math.Max(count, Listed.Count))
            .Select(row => row.Name);
        return this with { Kept = [.. Kept.IntersectBy(chosen, row => row.Name)] };
    }

    /// <exception cref="InputException">It has no number to tune.</exception>
    public NumberList RequireSome() => Kept is []
        ? throw new InputException("none of those numbers is fit to tune; `bspsa check --numbers` says why")
        : this;

    /// <summary>Its source must be in the cache.</summary>
    public static SourceTree TreeOf(RecipeSpec recipe) =>
        SourceTree.OfArchive(new Blobs(BuildCache.OfThisUser()).PathOf(recipe.Source));

    public static ParameterSpec SpecOf(ListedParameter row) =>
        new(ParameterSpec.Of(row.ToParameter())) { Sites = { row.Sites.Select(site => $"{site}") } };

    private static NumberSurvey Survey(SourceTree tree, RecipeSpec recipe, IReadOnlyList<Given> selections)
    {
        if (selections is [])
        {
            return new NumberSurvey([], []);
        }

        try
        {
            var parsed = selections.Select(selection => NumberSelection.Parse(selection.Text));
            return NumberFinder.Find(tree, [.. parsed], recipe.Folder);
        }
        catch (InputException mistakes)
        {
            throw new InputException([.. mistakes.Problems.Select(problem => $"{selections[0].Where}: {problem}")]);
        }
    }

    private static bool IsTuned(ListedParameter row) => !row.IsHeld && !(row.Range?.Min >= row.Range?.Max);

    private static ListedParameter RowOf(FoundNumber number)
    {
        var parameter = new Parameter(number.Name, number.Value, number.Min, number.Max) { IsInteger = !number.IsReal };
        return ListedParameter.Of(parameter, choices: [], isHeld: false) with
        {
            Where = $"{number.Sites[0]}",
            Sites = number.Sites,
            Comment = number.LineText,
        };
    }
}
