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

/// <summary>Turns a call of the API into an order for the queue. Its calls block.</summary>
internal sealed class OrderReader(Database database, TuneCatalogue catalogue, QueueBoard board)
{
    /// <summary>The settings that an action takes.</summary>
    public static Setting[] SettingsOf(TuneAction action) => action switch
    {
        TuneAction.Submit => Keys.Submitted,
        TuneAction.Test => TestKeys.All,
        TuneAction.Resume => [Keys.Priority, Keys.AcceptChangedFiles],
        TuneAction.Extend => [Keys.Pairs, Keys.Hours, Keys.AcceptChangedFiles],
        TuneAction.Verify => [Keys.Pairs, Keys.Sprt, Keys.AcceptChangedFiles],
        TuneAction.Priority => [Keys.Priority],
        _ => [],
    };

    /// <summary>For a new tune or test.</summary>
    public Order ToBegin(TuneAction action, GivenSettings given, IQueryCollection query, CancellationToken stop)
    {
        RequireCoordinator();
        var (settings, earlier) = EarlierSettings.Under(given, catalogue, query, action);
        PlayingRequest request = action == TuneAction.Test
            ? TestRequest.Read(settings)
            : TuneRequest.Read(settings, TuneName.Read(settings));
        if (earlier is not null)
        {
            request = StoredRequest.OnCommitsOf(earlier, request);
        }

        if (request is TestRequest test)
        {
            request = TestName.Complete(test, stop);
        }

        return new Start(request) { IsDetached = IsDetached(query) };
    }

    /// <summary>For the tune whose name begins so.</summary>
    public Order ToChange(TuneAction action, string prefix, GivenSettings settings, IQueryCollection query)
    {
        var name = catalogue.Find(prefix).Name;
        if (!board.IsCoordinator && action is TuneAction.Pause or TuneAction.Resume && board.StatusOf(name) is not null)
        {
            return new Change(name, new Amendment(action == TuneAction.Pause ? Phase.Paused : Phase.Active));
        }

        RequireCoordinator();
        if (action == TuneAction.Verify)
        {
            return new Start(VerifyRequest.Read(catalogue.Status(name), settings)) { IsDetached = IsDetached(query) };
        }

        var changes = Changes.Read(settings);
        settings.ThrowIfAnyProblem();
        var resumption = new Start(new ResumeRequest(name, changes)) { IsDetached = true };
        return action switch
        {
            TuneAction.Pause => new Change(name, new Amendment(Phase.Paused)),
            TuneAction.Cancel => new Change(name, new Amendment(Phase.Cancelled)),
            TuneAction.Priority when changes.Priority is null =>
                throw new InputException("priority must be given, as a whole number from 1 to 1000"),
            TuneAction.Priority => new Change(name, new Amendment(Priority: changes.Priority)),
            TuneAction.Extend when changes.Budget is null =>
                throw new InputException("say what the budget is to be: give --pairs N, or --hours H"),
            TuneAction.Extend => resumption with { KeepsPause = true },
            _ => resumption,
        };
    }

    private static bool IsDetached(IQueryCollection query) => query.ContainsKey("detach");

    private void RequireCoordinator()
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
}
