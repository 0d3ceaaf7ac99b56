using System.Diagnostics;
using Bspsa.Core;
using Bspsa.Core.Optimisation;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Improving;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>Turns a request into a plan, in two steps that block.</summary>
internal interface IPlanner
{
    /// <summary><paramref name="stored"/> is what the store has under the request's name.</summary>
    /// <exception cref="InputException">All the mistakes that were found.</exception>
    TunePlan Plan(Request request, TuneSpec? stored, PlanningContext context);

    /// <summary>Runs the engine for a few seconds, to learn what the games must allow for.</summary>
    TunePlan Examine(TunePlan plan, Changes changes, PlanningContext context);
}

/// <summary>The one way from a request to a spec: resolve, build, probe, and then specify.</summary>
/// <param name="isForWorkers">Other machines may play it, so they must be told what its engine is like.</param>
internal sealed class Planner(bool isForWorkers) : IPlanner
{
    public TunePlan Plan(Request request, TuneSpec? stored, PlanningContext context)
    {
        RefuseOtherKind(request, stored);
        return request switch
        {
            VerifyRequest verification => VerificationSpec.Plan(verification, stored, context),
            CandidateRequest candidate => CandidatePlanner.Plan(candidate, context),
            LongerTestRequest longer => CandidatePlanner.Plan(longer, context),
            ThenRequest then when stored is null => Resumption.Reopen(then.Spec, context),
            ImproveRequest improve when stored is null => new ImprovePlanner(improve, context).Plan(),
            ResumeRequest or ThenRequest or ImproveRequest or PlayingRequest { IsBare: true } when stored is not null =>
                Resumption.Plan(request, stored, context),
            PlayingRequest playing => PlanAfresh(playing, stored, context),
            _ => throw new InputException($"there is no tune '{request.Name}'"),
        };
    }

    public TunePlan Examine(TunePlan plan, Changes changes, PlanningContext context)
    {
        if (ParameterCheck.IsDue(plan.Spec))
        {
            if (!isForWorkers)
            {
                context.Say($"{plan.Spec.Name}: checking the engine first; --no-check skips this");
            }

            plan = plan with { Spec = ParameterCheck.RunShort(plan, context.Cancellation) };
        }

        var spec = plan.Spec;
        if (isForWorkers)
        {
            return plan with { Spec = EngineProfiler.WithProfiles(spec, context.Cancellation) };
        }

        var concurrency = changes.Concurrency ?? plan.DefaultConcurrency;
        var standard = spec.BaseProgram ?? spec.Program;
        return plan with
        {
            Spec = new TuneSpec(spec) { Concurrency = concurrency },
            Slowness = ReferenceSpeed.Slowness(spec.Games, standard, concurrency, context.Cancellation) ?? 1,
        };
    }

    /// <summary>The last step, for players that have been built and probed.</summary>
    public static TunePlan Specify(
        PlayingRequest request, Lineup players, TuneSpec? stored, Problems problems, PlanningContext context)
    {
        var experiment = request switch
        {
            TuneRequest tune => TuneExperiment.Of(tune, players, stored, problems),
            CalibrationRequest => TuneExperiment.Of(new CalibrationSpec(), request, players, stored, problems),
            CheckRequest => TuneExperiment.Of(kind: null, request, players, stored, problems),
            TestRequest test => TestExperiment.Of(test, players, problems),
            MatchRequest match => MatchExperiment.Of(match, players, problems),
            _ => throw new UnreachableException(),
        };
        var spec = NewSpec.Of(request, players, experiment, stored, problems, context.Cancellation);
        var plan = new TunePlan(spec, players.Book, players.Engine?.Declaration);
        if (players.Numbers is { } numbers)
        {
            plan = NumberSpec.Add(plan, request, numbers, stored, context);
        }

        // Only what is stored has a priority, a check and an earlier run.
        return request is MatchRequest or CheckRequest ? plan : ForStore(plan, request, stored, context);
    }

    /// <summary>If the name is stored, the result must be the same experiment as that.</summary>
    private static TunePlan PlanAfresh(PlayingRequest request, TuneSpec? stored, PlanningContext context)
    {
        var problems = new Problems(request.Mistakes);
        if (stored is null)
        {
            Inheriting.RequireEarlier(request, context, problems);
        }

        using var pipeline = new Pipeline(context, problems, NewSpec.TimeoutOf(request.Changes));
        return Specify(request, Lineup.Gather(request, stored, pipeline, problems), stored, problems, context);
    }

    private static TunePlan ForStore(TunePlan plan, PlayingRequest request, TuneSpec? stored, PlanningContext context)
    {
        var spec = plan.Spec;
        if (spec.Optimiser is not null)
        {
            InputException.ThrowIfAny(Optimisers.Problems(spec.ToOptimiserSettings()));
        }

        var continued = plan with
        {
            Spec = Resumption.Continue(spec, request.Changes, stored),
            Request = request is TuneRequest or TestRequest
                ? StoredRequest.Record(request, spec.Program.Source, spec.BaseProgram?.Source)
                : null,
        };
        return request is TuneRequest { From: { } from } && stored is null
            ? Inheriting.From(continued, from, context.ReadTune(from.Text))
            : continued;
    }

    private static void RefuseOtherKind(Request request, TuneSpec? stored)
    {
        var name = request.Name;
        if (request is ImproveRequest improve && stored is not null)
        {
            improve.RequireSameAs(stored);
        }
        else if (request is PlayingRequest && stored?.Improve is not null)
        {
            throw new InputException($"'{name}' is an improvement, which `bspsa improve` resumes; give another --name");
        }

        if (request is TuneRequest { From: { } from }
            && (from.Text == name || stored?.From.StartsWith(from.Text, StringComparison.Ordinal) == false))
        {
            throw new InputException($"{from.Where} starts a new tune, which '{name}' is not; give a new --name");
        }

        if (request is TuneRequest && stored is { IsTest: true })
        {
            throw new InputException($"'{name}' is a test, which `bspsa test` resumes; give another --name");
        }

        if (request is TestRequest or ThenRequest && stored is { IsTest: false })
        {
            throw new InputException($"'{name}' is a tune, and no test; give another --name");
        }
    }
}
