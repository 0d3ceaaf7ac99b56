using Bspsa.Actors.Tuning;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Hosting;

/// <summary>Makes a coordinator's orders: those that it is given, and those that it gives itself. Blocks.</summary>
internal sealed class Orders(Database database, ILogger log)
{
    public Order For(TuneAction action, string name, GivenSettings settings)
    {
        var verification = action == TuneAction.Verify ? Verification(name, settings) : null;
        name = verification?.Name ?? name;
        var plan = Examined(name, settings, (stored, stop) => action switch
        {
            TuneAction.Verify => VerificationPlanner.Plan(verification!, stored, settings, stop),
            TuneAction.Submit => TunePlanner.Tune(settings, name, stored, other => Tune(other).ReadState(), stop),
            TuneAction.Test => TestPlanner.Plan(settings, name, stored, stop),
            _ => TunePlanner.Resume(stored, settings, stop),
        });
        return action switch
        {
            TuneAction.Pause => new Order(name, Phase.Paused),
            TuneAction.Cancel => new Order(name, Phase.Cancelled),
            _ => new Order(name, action == TuneAction.Extend ? null : Phase.Active, plan),
        };
    }

    /// <summary>Resumes what is stored under the name, or begins the verification that has it.</summary>
    public Order CarryOn(string name)
    {
        var settings = new GivenSettings();
        TunePlan? Plan(TuneSpec? stored, CancellationToken stop) =>
            stored is not null ? TunePlanner.Resume(stored, settings, stop)
            : name.Split(TuneName.Separator) is [var tune, _] && Verification(tune, settings) is var spec
                && spec.Name == name ? VerificationPlanner.Plan(spec, stored, settings, stop)
            : null;
        return new Order(name, Phase: null, Examined(name, settings, Plan)) { IsUnattended = true };
    }

    /// <summary>What the store has left to do, with the ids of those tunes that workers may have results for.</summary>
    public IEnumerable<(string Name, string? Id)> Unfinished()
    {
        var names = JournalReader.Names(database);
        foreach (var name in names)
        {
            var tune = Outline(name);
            if (tune is not { IsOver: true })
            {
                yield return (name, tune?.Id);
            }
            else if (VerificationPlanner.Owed(tune) is { } verification && !names.Contains(verification))
            {
                yield return (verification, null);
            }
        }
    }

    /// <summary>Null if it is damaged. The coordinator before us may have died before it had copied its games.</summary>
    private TuneStatus? Outline(string name)
    {
        var tune = default(TuneStatus);
        try
        {
            tune = Tune(name).ReadOutline();
            if (tune is { IsOver: true, Spec.PgnPath: not "" })
            {
                PgnFile.CompleteIfBegun(database, tune);
            }
        }
        catch (Exception failure) when (failure is InputException or StoreException { IsOutage: false })
        {
            log.Note(name, failure.Message);
        }

        return tune;
    }

    private StoredTune Tune(string name) => new(database, name);

    private TuneSpec Verification(string name, GivenSettings settings) => VerificationPlanner.Specify(
        Tune(name).ReadStatus() ?? throw new InputException($"there is no tune '{name}'"), settings);

    /// <summary>Workers are told what their engine must match, so a coordinator measures it.</summary>
    private Planner Examined(string name, GivenSettings settings, Planner planner) => (stored, stop) =>
    {
        settings.OnStep = step => log.Note(name, step);
        if (planner(stored, stop) is not { } plan)
        {
            return null;
        }

        if (CheckPlanner.IsDue(plan.Spec))
        {
            CheckPlanner.RunShort(plan, stop);
        }

        EngineProfiler.Complete(plan.Spec, stop);
        plan.Notes().ToList().ForEach(settings.OnStep);
        plan.Spec.Check?.Warnings.ToList().ForEach(warning => log.Warn(name, warning));
        return plan;
    };
}
