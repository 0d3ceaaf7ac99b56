using Bspsa.Core;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>A setting that the best values may depend on, with the <c>Kind</c> of thing that it is.</summary>
internal sealed record Condition(string Kind, string Key, object? Value);

/// <summary>
/// Refuses to resume with anything that would make the new pairs a different experiment from the old.
/// </summary>
internal static class SpecChanges
{
    private const int MostShown = 12;

    public static void Check(TuneSpec stored, TuneSpec given, bool acceptChangedFiles)
    {
        var changes = Differences(stored, given).ToList();
        if (changes.Count > 0)
        {
            var shown = changes.Count <= MostShown
                ? changes
                : [.. changes.Take(MostShown), $"and {changes.Count - MostShown} more"];
            throw new InputException(
                $"'{stored.Name}' was begun with other settings:\n  {string.Join("\n  ", shown)}\n"
                + "To resume it, give the settings that it had. To start another, give a new --name.");
        }

        if (!acceptChangedFiles)
        {
            RefuseAny(stored, ChangedFiles(stored, given));
        }
    }

    /// <summary>As <see cref="Check"/> would, but before anybody has waited for their builds.</summary>
    public static void RefuseOtherCommits(TuneSpec stored, ResolvedSides sides)
    {
        static IEnumerable<string> Changed(string what, ProgramSpec? was, ResolvedEngine? now) =>
            was is not null && now is ResolvedSource { Source: var source } && !source.Recipe.IsBuiltAs(was)
                ? [ChangedBuild(what, was, new ProgramSpec { Source = source })]
                : [];
        var engine = Changed("the engine", stored.Program, sides.Engine);
        RefuseAny(stored, [.. engine, .. Changed("the base", stored.BaseProgram, sides.Base)]);
    }

    /// <summary>The ways in which the budget has been lowered.</summary>
    public static IEnumerable<string> Shrinkage(TuneSpec stored, TuneSpec given)
    {
        if (given.Hours > 0 && given.Hours < stored.Hours)
        {
            yield return $"hours was {stored.Hours}, and is now {given.Hours}; a budget can only grow";
        }

        if (given.Improve?.Hours < stored.Improve?.Hours)
        {
            yield return $"hours was {stored.Improve.Hours}, and is now {given.Improve.Hours}; a budget can only grow";
        }

        if (given.Pairs < stored.Pairs)
        {
            yield return $"pairs was {stored.Pairs}, and is now {given.Pairs}; a budget can only grow";
        }
    }

    public static IEnumerable<Condition> Conditions(TuneSpec spec)
    {
        var arguments = spec.Program.Arguments is [] ? null : $"{spec.Program.Arguments}";
        if (spec.Games is not { } games)
        {
            return [new("The judge", "the judge's command", arguments)];
        }

        static IEnumerable<Condition> Options(string flag, IDictionary<string, string> options) =>
            options.Select(option => new Condition("An option", $"{flag} '{option.Key}'", option.Value));
        return
        [
            new("The build", "engine-arg", arguments),
            new("The clock", "tc", games.Clock),
            new("The clock", "base-tc", games.BaseClock),
            new("The clock", "reference-nps", games.ReferenceNps > 0 ? games.ReferenceNps : null),
            new("The clock", "nodes", games.Limit.Nodes),
            new("The clock", "depth", games.Limit.Depth),
            new("The clock", "movetime", games.Limit.MoveTime?.TotalMilliseconds),
            new("An option", "chess960", games.Chess960 ? "on" : "off"),
            .. Options("option", games.Options),
            .. Options("new-option", games.PlusOptions),
            .. Options("base-option", games.MinusOptions),
        ];
    }

    private static void RefuseAny(TuneSpec stored, List<string> changedFiles)
    {
        if (changedFiles is not [])
        {
            throw new InputException(
                $"since '{stored.Name}' was last run, {string.Join(", and ", changedFiles)}. If that leaves the "
                + "experiment as it was, add --accept-changed-files. To start another, give a new --name.");
        }
    }

    private static List<string> ChangedFiles(TuneSpec stored, TuneSpec given)
    {
        var changes = ChangedEngine("the engine", stored.Program, given.Program, given.Games).ToList();
        if (stored.IsTest)
        {
            changes.AddRange(ChangedEngine("the base", stored.BaseProgram, given.BaseProgram, given.Games));
        }

        if (stored.Games is null && stored.Program.Path != given.Program.Path)
        {
            changes.Add($"the judge has changed from {stored.Program.Path} to {given.Program.Path}");
        }

        if (stored.Book?.Fingerprint != given.Book?.Fingerprint)
        {
            changes.Add(ChangedBook(stored.Book, given.Book));
        }

        return changes;
    }

    private static string ChangedBook(BookSpec? was, BookSpec? now)
    {
        if (was?.Path != now?.Path)
        {
            return $"the book has changed from {was?.Path ?? "none"} to {now?.Path ?? "none"}";
        }

        var cut = was?.Plies == now?.Plies ? "" : ", cut by --plies,";
        return $"the book {now?.Path}{cut} has changed";
    }

    private static IEnumerable<string> ChangedEngine(string what, ProgramSpec was, ProgramSpec now, GameSpec? games)
    {
        if (was.Digest != now.Digest)
        {
            yield return ChangedBuild(what, was, now);
        }

        foreach (var option in OptionFiles.Changed(was, now))
        {
            var file = $"the file that the option '{option}' names";
            yield return games?.Options.GetValueOrDefault(option) is { } path
                ? $"{path}, {file}, has changed"
                : $"{file} has changed";
        }
    }

    private static string ChangedBuild(string what, ProgramSpec was, ProgramSpec now)
    {
        var before = was.Source?.Recipe.Label ?? was.Path;
        var after = now.Source?.Recipe.Label ?? now.Path;
        if (before != after)
        {
            return $"{what} has changed from {before} to {after}";
        }

        return now.Source is null
            ? $"{what} {after} has been rebuilt"
            : $"{what} {after} has another network or build command";
    }

    private static IEnumerable<string> Differences(TuneSpec stored, TuneSpec given)
    {
        var was = Facts(stored).ToDictionary();
        var now = Facts(given).ToDictionary();
        foreach (var key in was.Keys.Union(now.Keys))
        {
            var before = was.GetValueOrDefault(key, "not given");
            var after = now.GetValueOrDefault(key, "not given");
            if (before != after)
            {
                yield return $"{key} was {before}, and is now {after}";
            }
        }

        string[] Names(TuneSpec spec) => [.. spec.Parameters.Select(parameter => parameter.Name)];
        if (!Names(stored).SequenceEqual(Names(given)) && Names(stored).ToHashSet().SetEquals(Names(given)))
        {
            yield return "the parameters were in another order";
        }

        foreach (var shrinkage in Shrinkage(stored, given))
        {
            yield return shrinkage;
        }
    }

    private static IEnumerable<(string Key, string Value)> Facts(TuneSpec spec)
    {
        var games = spec.Games;
        (string Key, object? Value)[] facts =
        [
            ("method", spec.MethodName),
            ("seed", spec.Seed),
            ("numbers", spec.Numbers?.Asked),
            ("hold", spec.Optimiser is null || spec.Numbers is null ? null : spec.PairsPerDuel),
            ("tau", spec.Optimiser is { HasTau: true } ? spec.Optimiser.Tau : null),
            ("the player", games is null ? "a judge" : "an engine"),
            ("sprt", spec.Comparison?.Sprt is { } sprt ? $"{sprt.Elo0},{sprt.Elo1}" : null),
            ("resign", games?.Resign is { } resign ? $"{resign.Score},{resign.Moves}" : "off"),
            ("draw", games?.Draw is { } draw ? $"{draw.Score},{draw.Moves},{draw.FromMove}" : "off"),
            .. Conditions(spec).Select(one => (one.Key, one.Value)),
            .. spec.Parameters.Select(parameter => ($"parameter '{parameter.Name}'", (object?)Describe(parameter))),
            .. spec.Held.Where(_ => games is null)
                .Select(held => ($"held parameter '{held.Parameter.Name}'", (object?)held.Parameter.Start)),
        ];
        return facts.Where(fact => fact.Value is not null).Select(fact => (fact.Key, $"{fact.Value}"));
    }

    private static string Describe(ParameterSpec spec)
    {
        if (spec.Choices.Count > 0)
        {
            return $"(start {spec.ToOption().Text(spec.Start)}, choices {string.Join('|', spec.Choices)})";
        }

        var parameter = spec.ToParameter();
        (string Name, double? Value)[] numbers =
        [
            ("start", parameter.Start), ("min", parameter.Min), ("max", parameter.Max), ("c_end", parameter.CEnd),
            ("r_end", parameter.REnd), ("s1", parameter.S1), ("sigma", parameter.Sigma),
        ];
        var given = numbers.Where(number => number.Value is not null).Select(number => $"{number.Name} {number.Value}");
        return $"({(parameter.IsInteger ? "" : "float, ")}{string.Join(", ", given)})";
    }
}
