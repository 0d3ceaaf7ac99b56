using Bspsa.Core.Statistics;
using Bspsa.Formats.Parameters;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Improving;
using Bspsa.Planning.Parameters;
using Bspsa.Reports.Documents;

namespace Bspsa.Reports.Improving;

/// <summary>An improvement's plan and its outcome in sentences, for the terminal and the dashboard alike.</summary>
internal sealed class JobStory(ImproveJob job)
{
    /// <summary>A later round's test is stricter, so it needs more time than the first to prove as little.</summary>
    private const int HoursAdvisedTimes = 3;

    private string TestLimit => job.Spec.TestGames.Limit.Text;

    private string LongerLimit => job.Spec.TestGames.Limit.Times(ImproveBudget.LongerBy).Text;

    /// <summary>Of the present round, or of the one that is due.</summary>
    public IReadOnlyList<string> Plan()
    {
        var tune = job.Tune.Spec;
        var tuning = tune.Hours * TimeSpan.SecondsPerHour;
        var earlierTests = job.Tests.Except([job.Test, job.Longer]).Sum(test => test.SecondsSpent);
        var tests = ImproveBudget.SecondsLeft(job.Spec.RoundHours, job.Spec.PreparingSeconds + tuning + earlierTests);
        var testing = tests * RoundTests.TestingShareOfRest;
        var provable = RoundTests.ProvableElo(job.Round, job.TestPairsIn(testing));
        string[] more = job.Spec.Hours > job.Spec.RoundHours ? [$"Then go on, up to {job.Spec.Hours} hours."] : [];
        return
        [
            $"Tune {Parameters()} at {tune.Games.Limit.Text}, for {Words.Duration(tuning)}.",
            $"Test the result against {Recipes.Label(tune.Program.Source.Commit)} at {TestLimit}, for up to "
                + $"{Words.Duration(testing)}. That can prove a gain of about {provable:0} Elo.",
            $"After a pass, play at {LongerLimit} for the last {Words.Duration(tests - testing)} or more.",
            .. more,
        ];
    }

    /// <summary>Empty until there is a verdict.</summary>
    public IReadOnlyList<string> Outcome() => job.Verdict switch
    {
        Verdict.Pending => [],
        Verdict.Passed => [$"The commit is stronger: {Figures()}.", .. Whereabouts()],
        Verdict.Weaker =>
        [
            $"Nothing was proved. The commit passed, but is clearly weaker at the longer clock: {Figures()}.",
            "Its values suit only short games, so more hours would not help. Start again with a longer --tc.",
            .. EarlierBranches(),
        ],
        _ => [$"Nothing was proved. {WhyNot()}", Learned(), MoreHours(), .. EarlierBranches()],
    };

    private static string Figure(JobTest test) =>
        Words.Elo(test.Match!) is { } elo ? $"{elo} Elo" : "too few games to tell";

    private string Parameters()
    {
        var all = job.Tune.Spec.Parameters;
        var files = all.SelectMany(one => one.Sites).Select(site => NumberSite.Parse(site).Path).Distinct().ToList();
        var kind = files is [] ? "options" : all.All(one => one.IsNumber) ? "numbers" : "numbers and options";
        var among = job.Spec.Offered > all.Count ? $" of {job.Spec.Offered}" : "";
        var noun = job.Spec.Offered == 1 ? kind.TrimEnd('s') : kind;
        return $"{all.Count}{among} {noun}{(files is [] ? "" : $" in {Remarks.Abridge(files)}")}";
    }

    private string Figures() => $"{Figure(job.Test)} at {TestLimit}, and {Figure(job.Longer)} at {LongerLimit}";

    private string[] Whereabouts() => job.Delivery switch
    {
        null => [],
        { Trouble: not "" and var trouble } => [$"Its branch could not be made, so take its patch: {trouble}"],
        { Branch: "" } => ["Its repository is a URL, so it is exported as a patch, which `git am` takes."],
        { Branch: var branch, Commit: var commit } =>
            [$"It is {Recipes.Label(commit)} on the branch `{branch}`, and `git merge {branch}` takes it."],
    };

    private IEnumerable<string> EarlierBranches() =>
        from test in job.Tests
        let branch = test.Status?.Spec.Candidate.Delivery?.Branch
        where branch is [_, ..]
        select $"The branch `{branch}` passed in an earlier round, and stands.";

    private string WhyNot() => job.Test.Match switch
    {
        null => "The tune moved no value, so there was nothing to test.",
        { Verdict: Verdict.Failed } => $"The tuned values failed their test at {TestLimit}: {Figure(job.Test)}.",
        _ => $"The test at {TestLimit} ran out of time before it could decide: {Figure(job.Test)}.",
    };

    private string Learned()
    {
        var tune = StatusDocument.Of(job.Tune);
        if (tune.HasFoundNothing || tune.Gain is not { } gain)
        {
            return $"In {2 * tune.Pairs.Done} games, the tune saw no clear gain in any parameter.";
        }

        var leaders = tune.Parameters.Where(one => one.Elo?.Value > 0).OrderByDescending(one => one.Elo!.Value.Value);
        return $"The tune expected {Words.Signed(gain.Value)} Elo, most of it from "
            + $"{Remarks.Abridge([.. leaders.Select(one => one.Name)])}.";
    }

    private string MoreHours()
    {
        var hours = HoursAdvisedTimes * job.Spec.Hours;
        var budget = new ImproveBudget(ImproveBudget.SecondsLeft(hours, job.SecondsSpent), job.Spec.Slots);
        var round = job.Test.Status is null ? job.Round : job.Round + 1;
        var pairs = job.TestPairsIn(budget.TestingSeconds);
        var provable = RoundTests.ProvableElo(round, pairs, job.Tune.Findings?.Tau);
        var measured = job.Test.Match is { IsMeasured: true } match ? match.Elo : 0;
        var expected = measured + (job.Tune.Findings?.Forecast?.Doubled ?? 0);
        var outlook = expected switch
        {
            _ when expected >= provable => "so it would be likely to pass",
            _ when expected >= provable / 2 => "so it might pass",
            _ => "so it would be unlikely to pass, and other numbers may do better",
        };
        return $"With {hours:0.####} hours in all, it would tune on, and could prove about {provable:0} Elo. "
            + $"The games so far suggest {expected:+0;-0;0}, {outlook}.";
    }
}
