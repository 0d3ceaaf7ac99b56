using System.Diagnostics;
using Bspsa.Builds.Applying;
using Bspsa.Core;
using Bspsa.Core.Statistics;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Proving;
using Bspsa.Planning.Requests;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Planning.Improving;

/// <summary>
/// Plans an improvement's tests. The commit that they test is only in the cache, until it has passed them. Blocks.
/// </summary>
internal static class CandidatePlanner
{
    /// <summary>Of the time that is left. Slow builds make us overrun, since a test with no time is none.</summary>
    private const double LeastShareLeft = 0.5;

    /// <summary>It stands until the pace is known.</summary>
    private const long FirstPairs = 1000;

    /// <exception cref="InputException">The values cannot be written, or the result cannot be proved.</exception>
    public static TunePlan Plan(CandidateRequest request, PlanningContext context)
    {
        var preparing = Stopwatch.StartNew();
        var tune = request.Tune;
        var (source, proof) = WriteAndProve(request, context);
        var left = Math.Max(request.SecondsLeft - preparing.Elapsed.TotalSeconds, LeastShareLeft * request.SecondsLeft);
        var seconds = RoundTests.TestingShareOfRest * left;
        var bounds = RoundTests.Bounds(request.Round, Math.Min(seconds * request.PairsPerSecond, tune.MostPairs));

        // Each side plays its own defaults.
        var games = new GameSpec(tune.Improve.TestGames);
        foreach (var held in tune.Held)
        {
            games.Options.Remove(held.Parameter.Name);
        }

        var spec = new TuneSpec
        {
            Name = request.Name,
            Comparison = new ComparisonSpec { Sprt = SprtSpec.Of(bounds) },
            Program = new ProgramSpec { Source = source },
            BaseProgram = tune.Program,
            Games = games,
            MostPairs = tune.MostPairs,
            Seed = tune.Seed,
            Book = tune.Book,
            OpeningsUsed = request.OpeningsUsed,
            TimeoutSeconds = tune.TimeoutSeconds,
            Priority = request.Changes.Priority ?? tune.Priority,
            Candidate = new CandidateSpec
            {
                Round = request.Round,
                PreparingSeconds = preparing.Elapsed.TotalSeconds,
                Proved = { proof.Proved },
                Unproved = { proof.Unproved },
            },
        };
        return Resumption.Reopen(Lasting(seconds, spec), context);
    }

    public static TunePlan Plan(LongerTestRequest request, PlanningContext context)
    {
        var test = request.Test;
        var spec = new TuneSpec(test)
        {
            Name = request.Name,
            Comparison = new ComparisonSpec(),
            Games = test.Games.With(test.Games.Limit.Times(ImproveBudget.LongerBy)),
            OpeningsUsed = test.OpeningsUsed + request.PairsPlayed,
            Priority = request.Changes.Priority ?? test.Priority,
            Candidate = new CandidateSpec { Round = test.Candidate.Round },
        };
        return Resumption.Reopen(Lasting(request.Seconds, spec), context);
    }

    private static TuneSpec Lasting(double seconds, TuneSpec spec) =>
        new(spec) { Hours = seconds / TimeSpan.SecondsPerHour, Pairs = Math.Min(FirstPairs, spec.MostPairs) };

    private static (SourceSpec Source, Proof Proof) WriteAndProve(CandidateRequest request, PlanningContext context)
    {
        var asTuned = new ProofRequest(Engine: null, new BuildRequest(null, null, null), Network: null);
        using var build = new ChangedBuild(TunedEngine.OfStored(request.Tune, asTuned), asTuned, context);
        var parent = request.Tune.Program.Source;
        var tree = NumberList.TreeOf(parent.Recipe);
        var edit = SourceEdit.OfCommit(tree, request.Options, parent.Recipe.Folder, request.Numbers?.ToSited());
        var edits = LineCredits.Record(edit.Lines(), request.Elos);
        var files = new SourceResolver(context).AddEdited(parent.Recipe.Source, edits);
        var changed = build.Build(files, parent.Recipe);

        var defaults = request.Options.Zip(edit.Placements, (value, place) => NewDefaultOf(request.Tune, value, place));
        var proof = build.Prove(changed, [.. defaults], request.Numbers, otherCause: "");
        var bench = build.BenchOf(changed);
        if (bench is null)
        {
            proof.Unproved.Add("the engine has no bench that repeats, so the commit has no Bench line");
        }

        var recipe = new RecipeSpec(parent.Recipe) { Source = files, Bench = bench ?? 0, Label = "the tuned commit" };
        return (new SourceSpec(parent) { Recipe = recipe, Subject = "", Edits = { edits } }, proof);
    }

    private static NewDefault NewDefaultOf(TuneSpec tune, NewValue value, Placement place)
    {
        var option = tune.WithHeld(tune.Parameters, held => held).First(one => one.Name == place.Name);
        return new NewDefault(option.ToOption(), value.Value, place.Site is not null) { IsScaled = place.IsScaled };
    }
}
