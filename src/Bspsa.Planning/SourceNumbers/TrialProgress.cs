using System.Diagnostics;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>Tells the terminal and the dashboard, now and then, how many numbers have had their builds.</summary>
internal sealed class TrialProgress(string activity, int total, RecipeSpec recipe, PlanningContext context)
{
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(5);

    private readonly Stopwatch _sinceLine = Stopwatch.StartNew();

    public void Begin() => ShowStep(done: 0);

    public void Show(int done)
    {
        if (_sinceLine.Elapsed >= BetweenLines)
        {
            _sinceLine.Restart();
            context.Say($"{activity}: {done} of {total} numbers");
            ShowStep(done);
        }
    }

    private void ShowStep(int done) => context.OnBuildStep(
        new BuildStep(recipe.Step(BuildStage.Screening, isBase: false)) { Done = done, Total = total });
}
