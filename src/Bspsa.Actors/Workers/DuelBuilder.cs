using Bspsa.Actors.Running;
using Bspsa.Core;
using Bspsa.Matches;
using Bspsa.Matches.Uci;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Protocol;

namespace Bspsa.Actors.Workers;

/// <summary>Builds both sides of a job's duels, in one turn of the machine's for each duel.</summary>
internal sealed class DuelBuilder(Job job, SideBuilder sides, IBuildTurns turns) : IDuelBuilder
{
    public int PairsPerDuel => Math.Clamp(job.PairsPerDuel, 1, HoldChoice.LongestHold);

    /// <summary>Null if the job has no numbers. Its source must be in the cache. Blocks.</summary>
    public static DuelBuilder? For(Job job, PlanningContext context)
    {
        if (!job.HasNumbers)
        {
            return null;
        }

        var sides = new SideBuilder(job.Recipe, job.Parameters, new SideStyle(job.BuildsClean), context.Cancellation);
        return new DuelBuilder(job, sides, context.Turns);
    }

    public BuiltDuel Build(DuelValues values, CancellationToken cancellation)
    {
        var plusValues = values.Plus.ToArray();
        var minusValues = values.Minus.ToArray();
        List<BuiltSide> held = [];
        try
        {
            // Both are looked for first, since a build might take the very folder that has the other.
            var plus = Find(plusValues, held);
            var minus = Find(minusValues, held);
            if (plus is null || minus is null)
            {
                var size = sides.KeepsToOneCore ? BuildSize.OneCore : BuildSize.EveryCore;
                using var turn = turns.Take(size, cancellation);
                plus ??= Build(Sides.Plus, plusValues, held, cancellation);
                minus ??= Build(Sides.Minus, minusValues, held, cancellation);
            }

            return new BuiltDuel(
                new DuelEngines(
                    Started(plus, Sides.Plus, plusValues, cancellation),
                    Started(minus, Sides.Minus, minusValues, cancellation)),
                held);
        }
        catch
        {
            held.ForEach(side => side.Dispose());
            throw;
        }
    }

    private SideEngine? Find(double[] values, List<BuiltSide> held)
    {
        if (sides.Find(values) is not { } found)
        {
            return null;
        }

        held.Add(found);
        return new SideEngine(found.Launch);
    }

    private SideEngine Build(Sides side, double[] values, List<BuiltSide> held, CancellationToken cancellation)
    {
        try
        {
            var built = sides.Build(values, cancellation);
            held.Add(built);
            return new SideEngine(built.Launch);
        }
        catch (InputException failure)
        {
            // If the start values do not build either, this machine is at fault, and its results would be lies.
            sides.Build([.. job.Parameters.Select(parameter => parameter.Start)], cancellation).Dispose();
            return Failed(FaultKind.FailedBuild, side, "did not build", values, failure.Message);
        }
    }

    /// <summary>In a game, a failure at start-up is nobody's loss. Here the values may be its cause.</summary>
    private SideEngine Started(SideEngine engine, Sides side, double[] values, CancellationToken cancellation)
    {
        try
        {
            if (engine.Launch is not null)
            {
                EngineProbe.Ask(engine.Launch, job.Timeout, Greet, cancellation);
            }

            return engine;
        }
        catch (InputException failure)
        {
            return Failed(FaultKind.Crash, side, "failed at start-up", values, failure.Message);
        }
    }

    private bool Greet(UciEngine engine)
    {
        engine.Prepare(new OptionScript(engine.Declaration, job.Games.Options, [], job.Games.Chess960).Once);
        engine.AwaitReady();
        return true;
    }

    private SideEngine Failed(FaultKind kind, Sides side, string what, double[] values, string details)
    {
        var assignments = job.Parameters.Zip(values, (one, value) => $"{one.Name}={one.ToOption().Text(value)}");
        var label = side == Sides.Plus ? "plus" : "minus";
        var listed = Fault.Abridge(string.Join(", ", assignments));
        var report = $"the {label} engine {what}\n  values: {listed}\n  {details}";
        return new SideEngine(Launch: null, new Fault(kind, side, report));
    }
}
