using System.Diagnostics;
using Bspsa.Builds.Git;
using Bspsa.Matches.Checking;
using Bspsa.Matches.Games;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Planning.Improving;

/// <summary>
/// Plans the tune of a new improvement. It chooses the clocks and the parameters that the hours can pay for, and then
/// goes the way of any other tune. Blocks.
/// </summary>
internal sealed class ImprovePlanner(ImproveRequest request, PlanningContext context)
{
    /// <summary>So many times the numbers that can be served are screened, since some will not act.</summary>
    private const double ScreenedPerServed = 1.5;

    private readonly Stopwatch _preparing = Stopwatch.StartNew();
    private readonly Problems _problems = new(request.Mistakes);

    private double Hours => request.Changes.Budget!.Hours!.Value;

    public TunePlan Plan()
    {
        Inheriting.RequireEarlier(request, context, _problems);
        RequireRepositoryAndHours();
        using var pipeline = new Pipeline(context, _problems, NewSpec.TimeoutOf(request.Changes));

        // The clock is chosen once the engine has said how many cores it takes.
        var asked = request.Play;
        var players = Lineup.Gather(With(asked, asked.Games.Limit ?? new SearchLimit()), null, pipeline, _problems);
        var slots = request.Changes.Concurrency ?? SlotsFor(players);
        var testLimit = asked.Games.Limit ?? BudgetNow(slots).ChooseTestLimit();
        var parameters = asked.Parameters.NamesAny ? asked.Parameters : FindParameters(players);
        if (players.Numbers is null && parameters.Selections is not [])
        {
            var found = NumberList.Read(players.Program.Source.Recipe, parameters.Selections, rows: []);
            players = players with { Numbers = found };
        }

        var (testCosts, isClean) = EstimateCosts(players, testLimit);
        var offered = (players.Numbers?.Kept.Count ?? 0) + parameters.Patterns.Count + (players.Rows?.Count ?? 0);
        var wanted = BudgetNow(slots).ChooseTuningLimit(testLimit, testCosts, Math.Max(1, offered));
        var (limit, costs) = TryForTuning(players, wanted, testLimit, testCosts);
        players = players with { Numbers = Weighed(players, limit, BudgetNow(slots), costs, isClean) };
        var served = BudgetNow(slots).Served(costs);
        if (!asked.Parameters.NamesAny)
        {
            parameters = parameters with { Patterns = [.. parameters.Patterns.Take(served)] };
        }

        var screened = players.Numbers?.MostPromising((int)Math.Min(ScreenedPerServed * served, offered));
        var tune = With(asked with { Parameters = parameters }, limit) with
        {
            Changes = request.Changes with { Budget = TuningBudget(slots) },
        };
        var numbers = screened is null ? null : screened with { Most = served };
        var plan = Planner.Specify(tune, players with { Numbers = numbers }, stored: null, _problems, context);
        ImproveParameters.RequireWritable(plan.Spec);

        var improve = new ImproveSpec
        {
            Hours = Hours,
            RoundHours = Hours,
            PreparingSeconds = _preparing.Elapsed.TotalSeconds,
            TestGames = plan.Spec.Games.With(testLimit),
            Asked = { request.Asked },
            TuningPairSeconds = costs.PairSecondsAt(plan.Spec.PairsPerDuel),
            TestPairSeconds = testCosts.PairSeconds,
            Slots = slots,
            MostPairs = plan.Spec.MostPairs,
            Offered = Math.Max(offered, plan.Spec.Parameters.Count),
        };
        return plan with { Spec = new TuneSpec(TuningBudget(slots).For(plan.Spec)) { Improve = improve } };
    }

    private void RequireRepositoryAndHours()
    {
        if (request.Changes.Budget?.Hours is null)
        {
            _problems.Add("say how long it may take: give --hours H");
        }

        if (request.Play.Engine is not SourceRequest source)
        {
            _problems.Add("say which engine to improve: give --repo DIR|URL");
            throw _problems.ToException();
        }

        _problems.Attempt(() =>
        {
            if (!source.IsRemote)
            {
                SourceResolver.FindCommit(source, context.Cancellation);
                new NewBranch(source.Repo.Text, context.Cancellation).RequirePossible(request.Name);
            }

            return source;
        });
        _problems.ThrowIfAny();
    }

    private ImproveRequest With(PlayRequest play, SearchLimit limit) =>
        request with { Play = play with { Games = play.Games with { Limit = limit } } };

    private ImproveBudget BudgetNow(int slots) =>
        new(ImproveBudget.SecondsLeft(Hours, _preparing.Elapsed.TotalSeconds), slots);

    private Budget TuningBudget(int slots) =>
        request.Changes.Budget! with { Hours = BudgetNow(slots).TuningSeconds / TimeSpan.SecondsPerHour };

    /// <summary>A mistake in them is reported when the spec is made.</summary>
    private Dictionary<string, string> OptionsFor(ProbedEngine engine) =>
        new EngineOptions(engine.Declaration, new Problems())
            .Read([.. engine.NetworkOption(new Problems()), .. request.Play.Options]);

    private int SlotsFor(Lineup players) =>
        Slots.Fitting(players.Engine!.Declaration.ThreadsWith(OptionsFor(players.Engine)));

    private ParameterRequest FindParameters(Lineup players) =>
        ImproveParameters.Options(request.Play, players) is [_, ..] options
            ? request.Play.Parameters with { Patterns = options }
            : request.Play.Parameters with { Selections = ImproveParameters.Files(players.Program.Source.Recipe) };

    /// <summary>The limit that is wanted, unless the engine hardly thinks at it.</summary>
    private (SearchLimit Limit, DuelCosts Costs) TryForTuning(
        Lineup players, SearchLimit wanted, SearchLimit testLimit, DuelCosts testCosts)
    {
        if (wanted == testLimit)
        {
            return (testLimit, testCosts);
        }

        var costs = testCosts with { PairSeconds = TimePair(players, wanted) };
        if (!ImproveBudget.LeavesClockUnused(wanted, costs.PairSeconds))
        {
            return (wanted, costs);
        }

        context.Say($"the engine leaves most of its clock unused at {wanted.Text}, so it is tuned at {testLimit.Text}");
        return (testLimit, testCosts);
    }

    /// <summary>Their order is worth a build for each only if some must be left out.</summary>
    private NumberList? Weighed(Lineup players, SearchLimit limit, ImproveBudget budget, DuelCosts costs, bool isClean)
    {
        var numbers = players.Numbers;
        if (numbers is null || numbers.Kept.Count <= budget.Served(costs) || request.Changes.SkipsCheck == true)
        {
            return numbers;
        }

        var weighing = new Weighing(players.Program.Source.Recipe, SubjectAt(players, limit), isClean, context);
        return weighing.Rank(numbers, TimeSpan.FromSeconds(budget.WeighingSeconds));
    }

    private Subject SubjectAt(Lineup players, SearchLimit limit)
    {
        var engine = players.Engine!;
        var rules = new GameRules(limit)
        {
            Options = OptionsFor(engine),
            Resign = request.Play.Games.Resign,
            Draw = request.Play.Games.Draw,
            Timeout = NewSpec.TimeoutOf(request.Changes),
        };
        return new Contender(engine.Program, engine.Declaration, rules).ToSubject();
    }

    /// <summary>Null if only options are tuned.</summary>
    private NumberScreen? ScreenAt(Lineup players, SearchLimit limit) => players.Numbers is { } numbers
        ? new NumberScreen(players.Program.Source.Recipe, numbers, SubjectAt(players, limit), context)
        : null;

    private double TimePair(Lineup players, SearchLimit limit) =>
        ScreenAt(players, limit)?.TimePair() ?? DuelCosts.OfPair(SubjectAt(players, limit), context.Cancellation);

    private (DuelCosts Costs, bool IsClean) EstimateCosts(Lineup players, SearchLimit limit)
    {
        if (ScreenAt(players, limit) is not { } screen)
        {
            var pairSeconds = DuelCosts.OfPair(SubjectAt(players, limit), context.Cancellation);
            return (new DuelCosts(BuildSeconds: 0, pairSeconds), IsClean: false);
        }

        context.Say("timing a rebuild, to see how many numbers the hours can serve");
        var isClean = screen.NeedsCleanBuilds();
        return (screen.EstimateCosts(isClean), isClean);
    }
}
