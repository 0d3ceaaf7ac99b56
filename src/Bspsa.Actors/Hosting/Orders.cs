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
#pragma warning disable CA1001 // The semaphore has no handle to free.
internal sealed class Orders(Database database, ILogger log)
#pragma warning restore CA1001
{
    /// <summary>Builds take turns, since several at once would starve the games of cores.</summary>
    private readonly SemaphoreSlim _building = new(1);

    public Order For(TuneAction action, string name, GivenSettings settings)
    {
        var verification = action == TuneAction.Verify ? Verification(name, settings) : null;
        name = verification?.Name ?? name;
        TunePlan? Plan(Order order, TuneSpec? stored, CancellationToken stop) => action switch
        {
            TuneAction.Verify =>
                Examine(name, settings, () => VerificationPlanner.Plan(verification!, stored, settings, stop), stop),
            TuneAction.Submit or TuneAction.Test => Begin(order, stored, settings, action == TuneAction.Test, stop),
            _ when stored is not null =>
                Examine(name, settings, () => TunePlanner.Resume(stored, settings, stop), stop),
            TuneAction.Resume => BuildAgain(order, stop),
            _ => throw new InputException($"'{name}' has not been built; `bspsa resume` goes on with that"),
        };
        return action switch
        {
            TuneAction.Pause => new Order(name, Phase.Paused),
            TuneAction.Cancel => new Order(name, Phase.Cancelled),
            _ => new Order(name, action is TuneAction.Extend or TuneAction.Priority ? null : Phase.Active, Plan),
        };
    }

    /// <summary>Resumes what is stored under the name, or begins the verification that has it.</summary>
    public Order CarryOn(string name)
    {
        var settings = new GivenSettings();
        TunePlan? Plan(Order order, TuneSpec? stored, CancellationToken stop) =>
            stored is not null ? Examine(name, settings, () => TunePlanner.Resume(stored, settings, stop), stop)
            : name.Split(TuneSpec.Separator) is [var tune, _] && Verification(tune, settings) is var spec
                && spec.Name == name
                ? Examine(name, settings, () => VerificationPlanner.Plan(spec, stored, settings, stop), stop)
            : IsWaiting(name) ? BuildAgain(order, stop)
            : null;
        return new Order(name, Phase: null, Plan) { IsUnattended = true };
    }

    /// <summary>What the store has left to do, with the ids of those tunes that workers may have results for.</summary>
    public IEnumerable<(string Name, string? Id)> Unfinished()
    {
        var names = TuneIndex.Read(database).Select(entry => entry.Name).Reverse().ToList();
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

    private bool IsWaiting(string name) => Tune(name).ReadRequest() is { Phase: null };

    private TunePlan BuildAgain(Order order, CancellationToken stop)
    {
        var request = Tune(order.Name).ReadRequest()!;
        if (request.Phase?.Phase == Phase.Cancelled)
        {
            throw TuneName.Cancelled(order.Name);
        }

        Enqueue(order, new TuneRequest(request) { Phase = null, HasTurn = false });
        var settings = GivenSettings.Of(request, request.IsTest ? TestKeys.All : TunePlanner.Submitted);
        return Begin(order, stored: null, settings, request.IsTest, stop);
    }

    private void Enqueue(Order order, TuneRequest request)
    {
        Tune(order.Name).WriteRequest(request);
        order.Queued.TrySetResult();
    }

    private TunePlan Begin(Order order, TuneSpec? stored, GivenSettings settings, bool isTest, CancellationToken stop)
    {
        var (name, hasTurn) = (order.Name, false);
        settings.OnBuild = () =>
        {
            if (stored is null && !hasTurn)
            {
                Enqueue(order, settings.Request);
                _building.WaitAsync(stop).GetAwaiter().GetResult();
                hasTurn = true;
                Tune(name).WriteRequest(new TuneRequest(settings.Request) { HasTurn = true });
            }
        };
        TuneState? Other(string prefix) => Tune(TuneIndex.Complete(database, prefix) ?? prefix).ReadState();
        try
        {
            return Examine(
                name,
                settings,
                () => isTest
                    ? TestPlanner.Plan(settings, name, stored, stop)
                    : TunePlanner.Tune(settings, name, stored, Other, stop),
                stop);
        }
        finally
        {
            _ = hasTurn ? _building.Release() : 0;
        }
    }

    /// <summary>
    /// Null if it is damaged. The coordinator before us may have died before it had copied its games.
    /// </summary>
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
    private TunePlan Examine(string name, GivenSettings settings, Func<TunePlan> planner, CancellationToken stop)
    {
        settings.OnStep = step => log.Note(name, step);
        var plan = planner();
        if (CheckPlanner.IsDue(plan.Spec))
        {
            CheckPlanner.RunShort(plan, stop);
        }

        EngineProfiler.Complete(plan.Spec, stop);
        plan.Notes().ToList().ForEach(settings.OnStep);
        plan.Spec.Check?.Warnings.ToList().ForEach(warning => log.Warn(name, warning));
        return plan;
    }
}
