using Bspsa.Actors.Hosting;
using Bspsa.Cluster.Coordinators;
using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Reports;
using Bspsa.Storage;
using Microsoft.AspNetCore.Http;

namespace Bspsa.Web.Api;

/// <summary>To be given in turn. The call is then answered with the status of that name.</summary>
internal sealed record Orders(string Name, IReadOnlyList<Order> All)
{
    public static Orders Of(Order only) => new(only.Name, [only]);
}

/// <summary>Turns a call of the API into orders for the queue. Its calls block.</summary>
internal sealed class OrderReader(Database database, TuneCatalogue catalogue, QueueBoard board)
{
    /// <summary>The settings that an action takes.</summary>
    public static Setting[] SettingsOf(TuneAction action) => action switch
    {
        TuneAction.Submit => Keys.Submitted,
        TuneAction.Test => TestKeys.All,
        TuneAction.Improve => Keys.SubmittedImprove,
        TuneAction.Resume => [Keys.Priority, Keys.AcceptChangedFiles],
        TuneAction.Extend => [Keys.Pairs, Keys.Hours, Keys.AcceptChangedFiles],
        TuneAction.Verify => [Keys.Pairs, Keys.Sprt, Keys.AcceptChangedFiles],
        TuneAction.Priority => [Keys.Priority],
        _ => [],
    };

    /// <summary>For a new tune, test or improvement.</summary>
    public Orders ToBegin(TuneAction action, GivenSettings given, IQueryCollection query, CancellationToken stop)
    {
        RequireCoordinator();
        var (settings, earlier) = EarlierSettings.Under(given, catalogue, query, action);
        PlayingRequest request = action switch
        {
            TuneAction.Test => TestRequest.Read(settings),
            TuneAction.Improve => ImproveRequest.Read(settings),
            _ => TuneRequest.Read(settings, TuneName.Read(settings)),
        };
        if (earlier is not null)
        {
            request = StoredRequest.OnCommitsOf(earlier, request);
        }

        if (request is TestRequest test)
        {
            request = TestName.Complete(test, stop);
        }

        if (query.ContainsKey("fresh"))
        {
            request = request with { Name = TuneName.Unused(request.Name, catalogue.Names().ToHashSet()) };
        }

        if (request is ImproveRequest improve && catalogue.Job(request.Name) is { } job)
        {
            improve.RequireSameAs(job.Tune.Spec);
            return new Orders(job.Name, [.. JobOrders.ToGoOn(job, request.Changes)]);
        }

        return Orders.Of(new Start(request) { IsDetached = IsDetached(query) });
    }

    /// <summary>For the tune whose name begins so.</summary>
    public Orders ToChange(TuneAction action, string prefix, GivenSettings settings, IQueryCollection query)
    {
        var name = catalogue.Find(prefix).Name;
        var job = name.Contains(TuneSpec.Separator) ? null : catalogue.Job(name);
        var step = job is null ? name : JobOrders.NameOfStep(job);
        if (!board.IsCoordinator && action is TuneAction.Pause or TuneAction.Resume && board.StatusOf(step) is not null)
        {
            var phase = action == TuneAction.Pause ? Phase.Paused : Phase.Active;
            return new Orders(name, [new Change(step, new Amendment(phase))]);
        }

        RequireCoordinator();
        if (action == TuneAction.Verify)
        {
            var verification = VerifyRequest.Read(catalogue.Status(name), settings);
            return Orders.Of(new Start(verification) { IsDetached = IsDetached(query) });
        }

        if (action == TuneAction.Then)
        {
            var then = ThenRequest.After(catalogue.Status(name), Changes.None)
                ?? throw new InputException($"'{name}' has not passed, or was given no --then");
            return Orders.Of(new Start(then) { IsDetached = IsDetached(query) });
        }

        var changes = Changes.Read(settings);
        settings.ThrowIfAnyProblem();
        var resumption = new Start(new ResumeRequest(name, changes)) { IsDetached = true };
        return new Orders(name, action switch
        {
            TuneAction.Pause => [new Change(step, new Amendment(Phase.Paused))],
            TuneAction.Cancel => [new Change(step, new Amendment(Phase.Cancelled))],
            TuneAction.Priority when changes.Priority is null =>
                throw new InputException("priority must be given, as a whole number from 1 to 1000"),
            TuneAction.Priority => [new Change(step, new Amendment(Priority: changes.Priority))],
            TuneAction.Extend when job is not null && changes.Budget?.Hours is null =>
                throw new InputException("an improvement's budget is its time: give --hours H"),
            TuneAction.Extend when changes.Budget is null =>
                throw new InputException("say what the budget is to be: give --pairs N, or --hours H"),
            TuneAction.Extend when job is not null => [JobOrders.ToExtend(job, changes.Budget)],
            TuneAction.Extend => [resumption with { KeepsPause = true }],
            _ when job is not null => [.. JobOrders.ToGoOn(job, changes).Select(UndoingCancel)],
            _ => [UndoingCancel(resumption)],
        });
    }

    /// <summary>Only the active coordinator changes the queue.</summary>
    public void RequireCoordinator()
    {
        if (!board.IsCoordinator)
        {
            throw new InputException(
                "this dashboard can only pause and resume the tune that its own process is running; `bspsa "
                + "serve` does the rest");
        }

        if (board.IsStandby)
        {
            var active = CoordinatorNote.Active(database);
            var where = active is null ? " yet" : $"; the active one is at {active.Api}";
            throw new StoreException($"this coordinator is not active{where}") { IsOutage = true };
        }
    }

    private static Order UndoingCancel(Order order) =>
        order is Start start ? start with { UndoesCancel = true } : order;

    private static bool IsDetached(IQueryCollection query) => query.ContainsKey("detach");
}
