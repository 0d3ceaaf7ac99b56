using Bspsa.Builds.Building;
using Bspsa.Core;
using Bspsa.Matches.Uci;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>
/// Measures the tune's engine once, and tells whether another is the same, and how much slower. Its calls block.
/// </summary>
internal sealed class EngineProfiler(JobPart part, ProgramSpec program, CancellationToken cancellation)
{
    private const int DeepestSearch = 24;

    /// <summary>The quickest of so many searches gives the speed.</summary>
    private const int TimedSearches = 3;

    private const double LargestSlowness = 20;

    private static readonly TimeSpan EnoughTime = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan LongestTrial = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TooBriefToTime = TimeSpan.FromMilliseconds(30);

    private readonly Job _job = part.Job;
    private readonly Dictionary<string, string> _options = part.Options.GroupBy(option => option.Key)
        .ToDictionary(option => option.Key, option => option.Last().Value);

    /// <summary>The spec with a profile of each engine. One that it has already is kept.</summary>
    /// <exception cref="InputException">An engine failed.</exception>
    public static TuneSpec WithProfiles(TuneSpec spec, CancellationToken cancellation)
    {
        var isProfiled =
            spec.Profile?.Digest == spec.Program.Digest && spec.BaseProfile?.Digest == spec.BaseProgram?.Digest;
        if (spec.Games is null || isProfiled)
        {
            return spec;
        }

        var job = Job.Of(spec);
        var profile = new EngineProfiler(new JobPart(job, IsBase: false), spec.Program, cancellation).Measure(0);

        // At one depth, so that their counts tell them apart.
        var baseProfile = spec.BaseProgram is { } other
            ? new EngineProfiler(new JobPart(job, IsBase: true), other, cancellation).Measure(profile.Depth)
            : null;

        // It must not be left to the workers to find that there is no speed.
        ReferenceSpeed.Slowness(spec.Games, spec.BaseProgram ?? spec.Program, cores: 1, cancellation);
        return new TuneSpec(spec) { Profile = profile, BaseProfile = baseProfile };
    }

    /// <summary>How many threads it uses, and what its clocks must be multiplied by.</summary>
    /// <exception cref="InputException">Why it is not the job's engine.</exception>
    public (int Threads, double Slowness) Match()
    {
        var wanted = part.Profile!;
        var declaration = EngineProbe.Declaration(program.ToLaunch(), _job.Timeout, cancellation);

        // A build's name may hold its date, and its options' defaults a path.
        if (part.Recipe is null || program.Digest != wanted.Digest)
        {
            CheckIdentity(declaration, wanted);
        }

        // The machine that set the standard keeps the clocks as they were given.
        var isStandard = wanted.Machine == Environment.MachineName && wanted.Digest == program.Digest;
        var isTimed = _job.Games is { Limit.IsTimed: true, ReferenceNps: 0 } && wanted.Speed > 0 && !isStandard;
        var threads = declaration.ThreadsWith(_options);
        if (!isTimed && wanted.Nodes == 0)
        {
            return (threads, Slowness: 1);
        }

        var searches = Searches(wanted.Depth, isTimed ? TimedSearches : 1);
        if (wanted.Nodes > 0 && searches[0].Nodes != wanted.Nodes)
        {
            throw Mismatch(
                $"searches {searches[0].Nodes} nodes in a fixed search, not {wanted.Nodes}, so it is another build");
        }

        var slowness = isTimed ? wanted.Speed / searches.Max(search => search.Speed) : 1;
        return (threads, Math.Clamp(slowness, 1 / LargestSlowness, LargestSlowness));
    }

    /// <summary>
    /// Limits such as the most threads, and paths, differ between machines, so for those only the name counts.
    /// </summary>
    private static string Describe(UciOption option) => option switch
    {
        { IsSetUp: true } => $"'{option.Name}'",
        { Type: "string" } and ({ DefaultNumber: null } or { Min: not null } or { Max: not null }) =>
            $"'{option.Name}'",
        { IsSpin: true } => $"'{option.Name}' with default {option.Default}, from {option.Min} to {option.Max}",
        _ => $"'{option.Name}' with default {option.Default}",
    };

    /// <summary>A patch that only gains speed looks just like its base.</summary>
    private static bool LookAlike(EngineProfile one, EngineProfile other) => one.Name == other.Name
        && one.Options.Equals(other.Options)
        && (one.Nodes == other.Nodes || one.Nodes == 0 || other.Nodes == 0);

    /// <summary>With depth 0, at one that takes long enough to time.</summary>
    private EngineProfile Measure(int givenDepth)
    {
        var declaration = EngineProbe.Declaration(program.ToLaunch(), _job.Timeout, cancellation);
        var identity = new EngineProfile
        {
            Name = declaration.Name,
            Options = { declaration.Options.Select(Describe) },
            Machine = Environment.MachineName,
            Digest = program.Digest,
        };
        try
        {
            var depth = givenDepth > 0 ? givenDepth : Ask(DepthToTime);
            var searches = Searches(depth, TimedSearches);
            var repeats = declaration.ThreadsWith(_options) == 1
                && searches.DistinctBy(search => search.Nodes).Count() == 1;
            var isTooBrief = searches.Min(search => search.Time) < TooBriefToTime;
            return new EngineProfile(identity)
            {
                Depth = depth,
                Nodes = repeats ? searches[0].Nodes : 0,
                Speed = isTooBrief ? 0 : searches.Max(search => search.Speed),
            };
        }
        catch (InputException)
        {
            // An engine that cannot search to a depth can still play under a clock. It is known by name and options.
            return identity;
        }
    }

    private int DepthToTime(UciEngine engine)
    {
        var patience = _job.Timeout < LongestTrial ? _job.Timeout : LongestTrial;
        return Enumerable.Range(1, DeepestSearch)
            .FirstOrDefault(depth => FixedSearch.Run(engine, depth, patience).Time >= EnoughTime, DeepestSearch);
    }

    private void CheckIdentity(EngineDeclaration declaration, EngineProfile wanted)
    {
        if (declaration.Name != wanted.Name)
        {
            throw Mismatch($"is '{declaration.Name}', not '{wanted.Name}'");
        }

        var options = declaration.Options.Select(Describe).ToList();
        if (wanted.Options.Except(options).FirstOrDefault() is { } missing)
        {
            throw Mismatch($"does not declare the option {missing}");
        }

        if (options.Except(wanted.Options).FirstOrDefault() is { } extra)
        {
            throw Mismatch($"declares the option {extra}, which the tune's engine does not");
        }

        var hasTwin = _job.BaseProfile is { } other
            && other.Digest != _job.Profile.Digest
            && LookAlike(other, _job.Profile);
        if (hasTwin && program.Digest != wanted.Digest)
        {
            throw Mismatch("is not the very file of the test's, and nothing else tells its two engines apart");
        }

        if (part.Recipe is { Bench: > 0 } recipe)
        {
            var side = new Side(program.MainFile, part.IsBase);
            var bench = Bench.Run(program.ToLaunch(), side, recipe.ToRecipe().Timeout, cancellation);
            EngineBuilder.CheckBench(recipe, bench.Nodes);
        }
    }

    private InputException Mismatch(string how) => new($"the engine {program.MainFile} {how}");

    /// <summary>Each on a new process, as a worker's first would be.</summary>
    private FixedSearch[] Searches(int depth, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Ask(engine => FixedSearch.Run(engine, depth, _job.Timeout)))];

    private T Ask<T>(Func<UciEngine, T> question) => EngineProbe.Ask(
        program.ToLaunch(),
        _job.Timeout,
        engine =>
        {
            engine.Prepare(new OptionScript(engine.Declaration, _options, [], _job.Games.Chess960).Once);
            engine.AwaitReady();
            return question(engine);
        },
        cancellation);
}
