using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Formats.Tunes;
using Bspsa.Matches.Games;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>
/// A tune file and a parameter file for an engine, by file name, ready to edit or to run as they are.
/// </summary>
internal sealed record StarterFiles(
    string Name, int Parameters, IReadOnlyList<string> Notes, IReadOnlyDictionary<string, string> Files)
{
    private const int SmallHash = 16;

    public static StarterFiles Plan(GivenSettings settings, CancellationToken cancellation)
    {
        if (!EngineChoice.IsNamed(settings))
        {
            throw new InputException(
                "say which engine: give --engine PATH or --repo DIR|URL. For one with no options yet, see --snippet");
        }

        var (name, timeout) = (TuneName.Read(settings), PlayPlan.ReadTimeout(settings));
        var spec = new TuneSpec { TimeoutSeconds = timeout ?? GameRules.DefaultTimeout.TotalSeconds };
        var chosen = EngineChoice.Read(settings, spec, stored: null, cancellation);
        settings.ThrowIfAnyProblem();
        var (program, engine) = chosen!.Value;
        var engineLines = Keys.Program.Except([Keys.EngineArg]).Where(settings.Has)
            .Select(key => $"{key.Name} = {TuneFile.Quote(settings.Text(key)!)}");
        var options = SetUp(engine).ToDictionary();
        var remarks = new Remarks();
        var parameters = ParameterChoice.Offered(settings, engine, options.ContainsKey, remarks);
        settings.ThrowIfAnyProblem();
        var optionLines = string.Concat(options.Select(option => $"  {TuneFile.Quote(option.Key)} = {option.Value}\n"));
        var tuneFile = $$"""
            # A tune of {{engine.Name}}. Each key is a flag of `bspsa tune`, and a flag wins over its key.
            # Paths are relative to this file.
            {{string.Join('\n', engineLines)}}
            engine-arg = [{{string.Join(", ", program.Arguments.Select(TuneFile.Quote))}}]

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
        return new StarterFiles(
            name, parameters.Count, [.. spec.Notes, .. remarks.Lines], new Dictionary<string, string>
            {
                [$"{name}.conf"] = tuneFile,
                [$"{name}.csv"] = ParameterFile.Write([.. parameters.Select(parameter => parameter.ToRow())]),
            });
    }

    /// <summary>Many short games want one thread and a small hash table each.</summary>
    public static IEnumerable<(string Name, double Value)> SetUp(EngineDeclaration engine) => engine.Options
        .Where(option => option.IsThreadCount || (option.IsSpin && option.IsNamed("Hash")))
        .DistinctBy(option => option.Name, StringComparer.OrdinalIgnoreCase)
        .Select(option => (option.Name, Within(option, option.IsThreadCount ? 1 : SmallHash)));

    private static double Within(UciOption option, double value) =>
        Math.Max(option.Min ?? value, Math.Min(option.Max ?? value, value));
}
