using Bspsa.Chess.Rules;
using Bspsa.Core;
using Bspsa.Matches.Uci;
using Bspsa.Protocol;

namespace Bspsa.Cluster.Workers;

/// <summary>
/// Measures the tune's engine once, and tells whether another is the same, and how much slower. Its calls block.
/// </summary>
internal sealed class EngineProfiler(Job job, ProgramSpec program, CancellationToken cancellation)
{
    private const int DeepestSearch = 24;

    private static readonly TimeSpan EnoughTime = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan LongestTrial = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TooBriefToTime = TimeSpan.FromMilliseconds(30);

    /// <exception cref="InputException">The engine failed.</exception>
    public EngineProfile Measure()
    {
        var declaration = EngineProbe.Declaration(program.ToLaunch(), job.Timeout, cancellation);
        var profile = new EngineProfile
        {
            Name = declaration.Name,
            Options = { Describe(declaration) },
            Machine = Environment.MachineName,
            Digest = program.Digest,
        };
        try
        {
            var patience = job.Timeout < LongestTrial ? job.Timeout : LongestTrial;
            var depth = Ask(engine => Enumerable.Range(1, DeepestSearch)
                .FirstOrDefault(depth => FixedSearch.Run(engine, depth, patience).Time >= EnoughTime, DeepestSearch));
            var searches = Searches(depth, count: 3);
            var repeats = declaration.ThreadsWith(job.Games.Options) == 1
                && searches.DistinctBy(search => search.Nodes).Count() == 1;
            (profile.Depth, profile.Nodes) = (depth, repeats ? searches[0].Nodes : 0);
            profile.Speed = searches.Min(search => search.Time) < TooBriefToTime
                ? 0
                : searches.Max(search => search.Speed);
        }
        catch (InputException)
        {
            // An engine that cannot search to a depth can still play under a clock. It is known by name and options.
        }

        return profile;
    }

    /// <summary>How many threads it uses, and what its clocks must be multiplied by.</summary>
    /// <exception cref="InputException">Why it is not the job's engine.</exception>
    public (int Threads, double Slowness) Match()
    {
        var wanted = job.Profile;
        var declaration = EngineProbe.Declaration(program.ToLaunch(), job.Timeout, cancellation);
        if (declaration.Name != wanted.Name)
        {
            throw Mismatch($"is '{declaration.Name}', not '{wanted.Name}'");
        }

        var options = Describe(declaration).ToList();
        if (wanted.Options.Except(options).FirstOrDefault() is { } missing)
        {
            throw Mismatch($"does not declare the option {missing}");
        }

        if (options.Except(wanted.Options).FirstOrDefault() is { } extra)
        {
            throw Mismatch($"declares the option {extra}, which the tune's engine does not");
        }

        // The machine that set the standard keeps the clocks as they were given.
        var isTimed = job.Games.Limit.IsTimed && wanted.Speed > 0
            && !(wanted.Machine == Environment.MachineName && wanted.Digest == program.Digest);
        var searches = Searches(wanted.Depth, count: isTimed ? 3 : wanted.Nodes > 0 ? 1 : 0);
        if (wanted.Nodes > 0 && searches[0].Nodes != wanted.Nodes)
        {
            throw Mismatch(
                $"searches {searches[0].Nodes} nodes in a fixed search, not {wanted.Nodes}, so it is another build");
        }

        var slowness = isTimed ? Math.Clamp(wanted.Speed / searches.Max(search => search.Speed), 0.05, 20) : 1;
        return (declaration.ThreadsWith(job.Games.Options), slowness);
    }

    /// <summary>
    /// Limits such as the most threads, and paths, differ between machines, so for those only the name counts.
    /// </summary>
    private static IEnumerable<string> Describe(EngineDeclaration engine) => engine.Options.Select(option =>
        option.IsSetUp
        || option is { Type: "string" } and ({ DefaultNumber: null } or { Min: not null } or { Max: not null })
            ? $"'{option.Name}'"
        : option.IsSpin ? $"'{option.Name}' with default {option.Default}, from {option.Min} to {option.Max}"
        : $"'{option.Name}' with default {option.Default}");

    private InputException Mismatch(string how) => new($"the engine {program.MainFile} {how}");

    /// <summary>Each on a new process, as a worker's first would be.</summary>
    private FixedSearch[] Searches(int depth, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Ask(engine => FixedSearch.Run(engine, depth, job.Timeout)))];

    private T Ask<T>(Func<UciEngine, T> question) => EngineProbe.Ask(
        program.ToLaunch(),
        job.Timeout,
        engine =>
        {
            engine.Prepare(new OptionScript(engine.Declaration, job.Games.Options, [], job.Games.Chess960).Once);
            engine.AwaitReady();
            return question(engine);
        },
        cancellation);
}
