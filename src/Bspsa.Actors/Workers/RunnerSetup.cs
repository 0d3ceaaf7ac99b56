using Bspsa.Actors.Running;
using Bspsa.Planning;
using Bspsa.Protocol;

namespace Bspsa.Actors.Workers;

/// <summary>Finds or builds a job's programs, and throws if none fits. Blocks.</summary>
internal delegate RunnerSetup SetUpRunners(Job job, PlanningContext context);

/// <summary>How a machine plays one job.</summary>
/// <param name="Program">Its main file, for the log.</param>
/// <param name="Players">Makes a player for each runner.</param>
/// <param name="Capacity">How many pairs the machine can play at once.</param>
/// <param name="Slowness">What the clocks are multiplied by.</param>
internal sealed record RunnerSetup(string Program, Players Players, int Capacity, double Slowness)
{
    /// <summary>Each ticket is drawn only after the last result, so that the tune repeats exactly.</summary>
    public bool IsRepeatable { get; init; }

    /// <summary>Where each side of a duel is a build of its own.</summary>
    public IDuelBuilder? Duels { get; init; }

    public static RunnerSetup Of(Job job, ProgramSpec program, ProgramSpec? other, int capacity, double slowness) =>
        new(program.MainFile, Players.For(job, program, other, capacity, slowness), capacity, slowness);
}
