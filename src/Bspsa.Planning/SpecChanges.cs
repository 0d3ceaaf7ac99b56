using Bspsa.Core;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>
/// Refuses to resume with anything that would make the new pairs a different experiment from the old.
/// </summary>
internal static class SpecChanges
{
    private const int MostShown = 12;

    public static void Check(TuneSpec stored, TuneSpec given, bool acceptChangedFiles)
    {
        var changes = Changes(stored, given).ToList();
        if (changes.Count > 0)
        {
            var shown = changes.Count <= MostShown
                ? changes
                : [.. changes.Take(MostShown), $"and {changes.Count - MostShown} more"];
            throw new InputException(
                $"'{stored.Name}' was begun with other settings:\n  {string.Join("\n  ", shown)}\n"
                + "To resume it, give the settings that it had. To start another, give a new --name.");
        }

        var files = ChangedFiles(stored, given).ToList();
        if (files.Count > 0 && !acceptChangedFiles)
        {
            throw new InputException(
                $"since '{stored.Name}' was last run, {string.Join(", and ", files)}. If that leaves the "
                + "experiment as it was, add --accept-changed-files. To start another, give a new --name.");
        }
    }

    private static IEnumerable<string> ChangedFiles(TuneSpec stored, TuneSpec given)
    {
        foreach (var change in ChangedEngine("the engine", stored.Program, given.Program, given.Games)
            .Concat(stored.IsTest ? ChangedEngine("the base", stored.BaseProgram, given.BaseProgram, given.Games) : []))
        {
            yield return change;
        }

        if (stored.Games is null && stored.Program.Path != given.Program.Path)
        {
            yield return $"the judge has changed from {stored.Program.Path} to {given.Program.Path}";
        }

        if (stored.Book?.Fingerprint != given.Book?.Fingerprint)
        {
            yield return stored.Book?.Path == given.Book?.Path
                ? $"the book {given.Book?.Path}{(stored.Book?.Plies == given.Book?.Plies ? "" : ", cut by --plies,")}"
                    + " has changed"
                : $"the book has changed from {stored.Book?.Path ?? "none"} to {given.Book?.Path ?? "none"}";
        }
    }

    private static IEnumerable<string> ChangedEngine(string what, ProgramSpec was, ProgramSpec now, GameSpec? games)
    {
        if (was.Digest != now.Digest)
        {
            var (before, after) = (was.Source?.Recipe.Label ?? was.Path, now.Source?.Recipe.Label ?? now.Path);
            yield return before != after ? $"{what} has changed from {before} to {after}"
                : now.Source is null ? $"{what} {after} has been rebuilt"
                : $"{what} {after} has another network or build command";
        }

        foreach (var option in OptionFiles.Changed(was, now))
        {
            var file = games?.Options.GetValueOrDefault(option) is { } path ? $"{path}, " : "";
            yield return $"{file}the file that the option '{option}' names{(file == "" ? "" : ",")} has changed";
        }
    }

    private static IEnumerable<string> Changes(TuneSpec stored, TuneSpec given)
    {
        var (was, now) = (Facts(stored).ToDictionary(), Facts(given).ToDictionary());
        foreach (var key in was.Keys.Union(now.Keys))
        {
            var (before, after) = (was.GetValueOrDefault(key, "not given"), now.GetValueOrDefault(key, "not given"));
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

        if (given.Hours > 0 && given.Hours < stored.Hours)
        {
            yield return $"hours was {stored.Hours}, and is now {given.Hours}; a budget can only grow";
        }

        if (given.Pairs < stored.Pairs)
        {
            yield return $"pairs was {stored.Pairs}, and is now {given.Pairs}; a budget can only grow";
        }
    }

    private static IEnumerable<(string Key, string Value)> Facts(TuneSpec spec)
    {
        var games = spec.Games;
        (string Key, object? Value)[] facts =
        [
            ("method", spec.MethodName),
            ("seed", spec.Seed),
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

    /// <summary>The settings that the best values may depend on, each with the kind of thing that it is.</summary>
    public static IEnumerable<(string Kind, string Key, object? Value)> Conditions(TuneSpec spec)
    {
        var (games, arguments) = (spec.Games, spec.Program.Arguments is [] ? null : $"{spec.Program.Arguments}");
        IEnumerable<(string, string, object?)> Options(string flag, IDictionary<string, string> options) =>
            options.Select(option => ("An option", $"{flag} '{option.Key}'", (object?)option.Value));
        return games is null ? [("The judge", "the judge's command", arguments)] :
        [
            ("The build", "engine-arg", arguments),
            ("The clock", "tc", games.Clock),
            ("The clock", "base-tc", games.BaseClock),
            ("The clock", "reference-nps", games.ReferenceNps > 0 ? games.ReferenceNps : null),
            ("The clock", "nodes", games.Limit.Nodes),
            ("The clock", "depth", games.Limit.Depth),
            ("The clock", "movetime", games.Limit.MoveTime?.TotalMilliseconds),
            ("An option", "chess960", games.Chess960 ? "on" : "off"),
            .. Options("option", games.Options),
            .. Options("new-option", games.PlusOptions),
            .. Options("base-option", games.MinusOptions),
        ];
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
