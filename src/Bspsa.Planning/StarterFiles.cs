using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Formats.Tunes;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>
/// A tune file and a parameter file for an engine, by file name, ready to edit or to run as they are.
/// </summary>
internal sealed record StarterFiles(
    string Name, int Parameters, IReadOnlyList<string> Notes, IReadOnlyDictionary<string, string> Files)
{
    private const int SmallHash = 16;

    /// <summary>What the tune file gives, and so what numbers are screened for.</summary>
    private const string Clock = "10+0.1";

    /// <summary>The tune file names the engine in the very words of the settings.</summary>
    public static StarterFiles Plan(GivenSettings settings, PlanningContext context)
    {
        var request = EngineRequest.Read(settings) ?? throw new InputException(
            "say which engine: give --engine PATH or --repo DIR|URL. For one with no options yet, see --snippet");
        var name = TuneName.Read(settings);
        var changes = Changes.Read(settings);
        var asked = ParameterRequest.Read(settings);
        var problems = settings.Problems;
        if (request is not SourceRequest)
        {
            settings.Refuse([Keys.Numbers], "looks in a commit; give --repo DIR|URL");
            problems.ThrowIfAny();
        }

        using var pipeline = new Pipeline(context, problems, NewSpec.TimeoutOf(changes));
        var sides = pipeline.Resolve(request, baseEngine: null, stored: null, storedBase: null);
        var numbers = asked.Selections is []
            ? null
            : problems.Require(() => NumberList.Read(sides.Source!.Recipe, asked.Selections, []).RequireSome());
        var isScreened = changes.SkipsCheck != true;
        if (numbers is not null && !isScreened && asked.Patterns is [])
        {
            return Of(name, TuneFileOf(name, settings, name, [], changes), numbers.Kept, notes: []);
        }

        var engine = pipeline.BuildAndProbe(sides).Engine;
        problems.ThrowIfAny();
        var options = SetUp(engine.Declaration).ToDictionary(one => one.Name, one => Numbers.Format(one.Value));
        List<ListedParameter> rows = [];
        List<string> notes = [.. engine.Notes];
        if (numbers is null || asked.Patterns is not [])
        {
            var choice = new ParameterChoice(engine.Declaration, options, problems);
            var (parameters, remarks) = choice.Offer(asked.Patterns);
            problems.ThrowIfAny();
            rows.AddRange(parameters.Select(parameter => parameter.ToRow()));
            notes.AddRange(remarks);
        }

        if (numbers is not null && isScreened)
        {
            var screened = Screen(numbers, engine, changes, context);
            numbers = screened.List.RequireSome();
            notes.AddRange(screened.Notes);
        }

        var tuneFile = TuneFileOf(name, settings, engine.Declaration.Name, options, changes);
        return Of(name, tuneFile, [.. rows, .. numbers?.Kept ?? []], notes);
    }

    /// <summary>Many short games want one thread and a small hash table each.</summary>
    public static IEnumerable<(string Name, double Value)> SetUp(EngineDeclaration engine) => engine.Options
        .Where(option => option.IsThreadCount || (option.IsSpin && option.IsNamed("Hash")))
        .DistinctBy(option => option.Name, StringComparer.OrdinalIgnoreCase)
        .Select(option => (option.Name, Within(option, option.IsThreadCount ? 1 : SmallHash)));

    private static StarterFiles Of(
        string name, string tuneFile, IReadOnlyList<ListedParameter> rows, IReadOnlyList<string> notes)
    {
        var files = new Dictionary<string, string>
        {
            [$"{name}.conf"] = tuneFile,
            [$"{name}.csv"] = ParameterFile.Write(rows),
        };
        return new StarterFiles(name, rows.Count, notes, files);
    }

    private static ScreenedNumbers Screen(
        NumberList numbers, ProbedEngine engine, Changes changes, PlanningContext context)
    {
        var rules = new GameSpec { Tc = Clock }.ToRules(NewSpec.TimeoutOf(changes), pgnEvent: null);
        var subject = new Contender(engine.Program, engine.Declaration, rules).ToSubject();
        return new NumberScreen(engine.Program.Source.Recipe, numbers, subject, context).Run(triesEach: true);
    }

    private static double Within(UciOption option, double value) =>
        Math.Max(option.Min ?? value, Math.Min(option.Max ?? value, value));

    private static string TuneFileOf(
        string name, GivenSettings settings, string engine, Dictionary<string, string> options, Changes changes)
    {
        var timeout = changes.TimeoutSeconds;
        string Quoted(Setting key) => string.Join(", ", settings.All(key).Select(given => TuneFile.Quote(given.Text)));
        var engineLines = Keys.Program.Except([Keys.EngineArg]).Where(settings.Has)
            .Select(key => key.IsRepeatable ? $"{key.Name} = [{Quoted(key)}]" : $"{key.Name} = {Quoted(key)}");
        var optionLines = string.Concat(options.Select(option => $"  {TuneFile.Quote(option.Key)} = {option.Value}\n"));
        return $$"""
            # A tune of {{engine}}. Each key is a flag of `bspsa tune`, and a flag wins over its key.
            # Paths are relative to this file.
            {{string.Join('\n', engineLines)}}
            engine-arg = [{{Quoted(Keys.EngineArg)}}]

            # A name, a start and a range for each parameter. Nothing else needs guessing.
            params = {{TuneFile.Quote($"{name}.csv")}}

            # UCI options for both sides. Ponder and OwnBook are off unless they are set here.
            option {
            {{optionLines}}}

            # Seconds a game, plus seconds a move. Or give one of nodes, depth and movetime.
            tc = "{{Clock}}"

            # The budget, in pairs of games. A larger one later extends the tune.
            pairs = 10000

            # At the end, play the tuned values against the start values.
            verify = true

            # Openings in EPD or PGN, zipped or not. Without a book, they are generated.
            # book = "openings.epd"

            # Where to write the games.
            # pgn = "games.pgn"

            # Pairs played at once. The default fits the cores.
            # concurrency = 4
            {{(timeout is null ? "" : $"\ntimeout = {Numbers.Format(timeout.Value)}\n")}}
            """;
    }
}
