using Bspsa.Builds.Applying;
using Bspsa.Builds.Numbers;
using Bspsa.Core;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Planning.Improving;

/// <summary>Finds what to tune, for a request that does not say: tuning options, or else numbers. Blocks.</summary>
internal static class ImproveParameters
{
    /// <summary>One or two numeric options are features, such as contempt, and no tuning build's.</summary>
    private const int FewestTuningOptions = 3;

    /// <summary>Of the tuning options. If fewer can be written, the numbers in the source reach more.</summary>
    private const double LeastShareWritable = 0.5;

    private const string Where = "improve";

    /// <summary>The engine's options that steer its play and whose defaults can be written, if it has enough.</summary>
    public static List<Given> Options(PlayRequest play, Lineup players)
    {
        var engine = players.Engine!.Declaration;

        // A mistake is reported when the spec is made.
        var ignored = new Problems();
        var set = new EngineOptions(engine, ignored).Read(play.Options);
        var offered = ignored.Attempt(() => new ParameterChoice(engine, set, ignored).Offer([]).Parameters) ?? [];
        var tunable = offered.Where(one => !one.IsHeld && engine.Find(one.Spec.Name) is { IsFeature: false }).ToList();
        var placed = Placements(players.Program.Source.Recipe, tunable.Select(one => one.Spec))
            .Where(place => place.Site is not null)
            .Select(place => new Given(place.Name, Where, ""))
            .ToList();
        var fewest = Math.Max(FewestTuningOptions, LeastShareWritable * tunable.Count);
        return placed.Count >= fewest ? placed : [];
    }

    /// <exception cref="InputException">No file looks like a search or an evaluation.</exception>
    public static List<Given> Files(RecipeSpec recipe)
    {
        var files = NumberFinder.LikelyFiles(NumberList.TreeOf(recipe), recipe.Folder);
        return files is []
            ? throw new InputException(
                $"no file of {recipe.Label} looks like a search or an evaluation; name one with --numbers FILE")
            : [.. files.Select(path => new Given(path, Where, ""))];
    }

    /// <summary>Or else an option could be tuned for hours, and then be left out of the commit.</summary>
    /// <exception cref="InputException">One has no place in the source.</exception>
    public static void RequireWritable(TuneSpec spec)
    {
        ParameterSpec AsInSource(ParameterSpec option) =>
            new(option) { Start = spec.OtherDefaults.GetValueOrDefault(option.Name, option.Start) };
        var options = spec.Parameters.Where(one => !one.IsNumber).Select(AsInSource);
        var places = Placements(spec.Program.Source.Recipe, options);
        InputException.ThrowIfAny(
        [
            .. from place in places
               where place.Site is null
               select $"'{place.Name}' could not be written into a commit: {place.Remark}. Leave it out, or tune "
                   + "its line with --numbers",
        ]);
    }

    private static IEnumerable<Placement> Placements(RecipeSpec recipe, IEnumerable<ParameterSpec> options)
    {
        var isCombo = options.ToLookup(option => option.Choices is not ([] or ["false", "true"]));
        List<NewValue> starts = [.. isCombo[false].Select(option => new NewValue(option.ToParameter(), option.Start))];
        return SourceEdit.OfCommit(NumberList.TreeOf(recipe), starts, recipe.Folder).Placements
            .Concat(isCombo[true].Select(combo => Placement.Missed(combo.Name, "it is a combo")));
    }
}
