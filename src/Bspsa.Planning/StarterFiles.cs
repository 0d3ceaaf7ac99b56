using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Formats.Tunes;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Planning.Specs;

namespace Bspsa.Planning;

/// <summary>
/// A tune file and a parameter file for an engine, by file name, ready to edit or to run as they are.
/// </summary>
internal sealed record StarterFiles(
    string Name, int Parameters, IReadOnlyList<string> Notes, IReadOnlyDictionary<string, string> Files)
{
    private const int SmallHash = 16;

    /// <summary>The tune file names the engine in the very words of the settings.</summary>
    public static StarterFiles Plan(GivenSettings settings, PlanningContext context)
    {
        var request = EngineRequest.Read(settings) ?? throw new InputException(
            "say which engine: give --engine PATH or --repo DIR|URL. For one with no options yet, see --snippet");
        var name = TuneName.Read(settings);
        var changes = Changes.Read(settings);
        var problems = settings.Problems;
        using var pipeline = new Pipeline(context, problems, NewSpec.TimeoutOf(changes));
        var engine = pipeline.Run(request);
        problems.ThrowIfAny();

        var options = SetUp(engine.Declaration).ToDictionary(one => one.Name, one => Numbers.Format(one.Value));
        var (parameters, remarks) =
            new ParameterChoice(engine.Declaration, options, problems).Offer(settings.All(Keys.Param));
        problems.ThrowIfAny();
        var files = new Dictionary<string, string>
        {
            [$"{name}.conf"] = TuneFileOf(name, settings, engine, options, changes.TimeoutSeconds),
            [$"{name}.csv"] = ParameterFile.Write([.. parameters.Select(parameter => parameter.ToRow())]),
        };
        return new StarterFiles(name, parameters.Count, [.. engine.Notes, .. remarks], files);
    }

    /// <summary>Many short games want one thread and a small hash table each.</summary>
    public static IEnumerable<(string Name, double Value)> SetUp(EngineDeclaration engine) => engine.Options
        .Where(option => option.IsThreadCount || (option.IsSpin && option.IsNamed("Hash")))
        .DistinctBy(option => option.Name, StringComparer.OrdinalIgnoreCase)
        .Select(option => (option.Name, Within(option, option.IsThreadCount ? 1 : SmallHash)));

    private static double Within(UciOption option, double value) =>
        Math.Max(option.Min ?? value, Math.Min(option.Max ?? value, value));

    private static string TuneFileOf(
        string name, GivenSettings settings, ProbedEngine engine, Dictionary<string, string> options, double? timeout)
    {
        var engineLines = Keys.Program.Except([Keys.EngineArg]).Where(settings.Has)
            .Select(key => $"{key.Name} = {TuneFile.Quote(settings.Text(key)!)}");
        var optionLines = string.Concat(options.Select(option => $"  {TuneFile.Quote(option.Key)} = {option.Value}\n"));
        return $$"""
            # A tune of {{engine.Declaration.Name}}. Each key is a flag of `bspsa tune`, and a flag wins over its key.
            # Paths are relative to this file.
            {{string.Join('\n', engineLines)}}
            engine-arg = [{{string.Join(", ", engine.Program.Arguments.Select(TuneFile.Quote))}}]

            # A name, a start and a range for each parameter. Nothing else needs guessing.
            params = {{TuneFile.Quote($"{name}.csv")}}

            # UCI options for both sides. Ponder and OwnBook are off unless they are set here.
            option {
            {{optionLines}}}

            # Seconds a game, plus seconds a move. Or give one of nodes, depth and movetime.
            tc = "10+0.1"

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
