using Akka.Actor;
using Bspsa.Actors.Hosting;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Protocol;
using Microsoft.Extensions.Logging.Abstractions;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

/// <summary>A coordinator's orders, for a tune whose build lasts until the test ends it.</summary>
public sealed class BuildingTuneTests : IAsyncLifetime, IDisposable
{
    private static readonly SourceSpec Source = new() { Recipe = new RecipeSpec { Label = "0123abcd" } };

    private readonly ScratchStore _store = new();
    private readonly QueueBoard _board = new(isCoordinator: true);
    private readonly FakePlanner _planner = new();
    private readonly ManualResetEventSlim _built = new();
    private ActorHost _host = null!;

    public async Task InitializeAsync()
    {
        var log = new LogLines();
        var logs = new NodeLogs(log, log, NullLoggerFactory.Instance);
        var setup = new QueueSetup(_store.Database, _planner, BuildTurn.Uncontested, _board, logs);
        _host = await _store.StartHostAsync();
        _board.Open(_host.System.ActorOf(Props.Create(() => new TuneQueue(setup, null))));
    }

    public async Task DisposeAsync() => await _host.DisposeAsync();

    public void Dispose()
    {
        _built.Dispose();
        _store.Dispose();
    }

    [Fact]
    public async Task A_new_tune_takes_a_budget_and_a_priority_at_once_and_opens_with_them()
    {
        _planner.Before[Name] = ResolveAndBuild;
        await ApplyAsync(Submit(pairs: 10));
        await ApplyAsync(Extend(pairs: 30));
        await ApplyAsync(new Change(Name, new Amendment(Priority: 5)));
        await Assert.ThrowsAsync<InputException>(() => ApplyAsync(Extend(pairs: 20)));

        var record = _store.Tune().ReadRequest()!;
        Assert.Equal((30, 5), (record.Pairs, record.Priority));
        Assert.Null(_store.Tune().ReadCreation());
        var spec = await FinishBuildAsync();
        Assert.Equal((30, 5), (spec.Pairs, spec.Priority));
    }

    [Fact]
    public async Task What_a_paused_request_was_told_is_kept_until_it_is_built()
    {
        _planner.Before[Name] = ResolveAndBuild;
        await ApplyAsync(Submit(pairs: 10));
        await ApplyAsync(new Change(Name, new Amendment(Phase.Paused)));
        await ApplyAsync(Extend(pairs: 30));
        Assert.Equal(Phase.Paused, _store.Tune().ReadRequest()?.Phase?.Phase);

        await ApplyAsync(new Start(new ResumeRequest(Name, Changes.None)) { IsDetached = true });
        Assert.Equal(30, (await FinishBuildAsync()).Pairs);
    }

    [Fact]
    public async Task A_stored_tune_whose_engine_must_be_built_again_is_extended_at_once()
    {
        await ApplyAsync(Submit(pairs: 10));
        await ApplyAsync(new Close(Name));
        _planner.Before[Name] = Build;
        await ApplyAsync(Extend(pairs: 30));

        Assert.Equal(30, _store.Tune().ReadOutline()?.Spec.Pairs);
        Assert.Equal(BuildStage.Compiling, _board.BuildOf(Name)?.Stage);
        Assert.Equal(30, (await FinishBuildAsync()).Pairs);
        Assert.Null(_board.BuildOf(Name));
    }

    [Fact]
    public async Task Each_step_of_a_new_build_is_in_the_store_and_a_mistake_fails_the_request()
    {
        _planner.Before[Name] = context =>
        {
            ResolveAndBuild(context);
            throw new InputException("it does not compile");
        };
        await ApplyAsync(Submit(pairs: 10));
        var compiling = new BuildStep { Stage = BuildStage.Compiling, Label = "0123abcd", IsBase = true };
        await Patience.UntilAsync(() => compiling.Equals(_store.Tune().ReadRequest()?.Step));

        _built.Set();
        await Patience.UntilAsync(() => !_store.Database.IsLocked(Name));
        var failure = new PhaseChanged { Phase = Phase.Failed, Reason = "it does not compile" };
        Assert.Equal(failure, _store.Tune().ReadRequest()?.Phase);
    }

    [Fact]
    public async Task An_extension_that_accepts_changed_files_is_kept_by_a_new_tune_that_is_being_built()
    {
        _planner.Before[Name] = ResolveAndBuild;
        await ApplyAsync(Submit(pairs: 10));
        await ApplyAsync(Extend(pairs: 30, acceptsChangedFiles: true));

        Assert.Equal(30, (await FinishBuildAsync()).Pairs);
    }

    [Fact]
    public async Task A_rebuild_goes_on_after_a_refused_order_and_heeds_files_that_were_accepted_meanwhile()
    {
        await ApplyAsync(Submit(pairs: 10));
        await ApplyAsync(new Close(Name));
        _planner.Before[Name] = Build;
        _planner.HasChangedFiles = true;
        await ApplyAsync(Extend(pairs: 20));

        await Assert.ThrowsAsync<InputException>(() => ApplyAsync(Extend(pairs: 15, acceptsChangedFiles: true)));
        Assert.Equal(BuildStage.Compiling, _board.BuildOf(Name)?.Stage);
        await ApplyAsync(Extend(pairs: 30, acceptsChangedFiles: true));

        Assert.Equal(30, (await FinishBuildAsync()).Pairs);
    }

    private static Start Submit(long pairs) => new(FakePlanner.Request(Name, pairs)) { IsDetached = true };

    private static Start Extend(long pairs, bool acceptsChangedFiles = false)
    {
        var changes = new Changes { Budget = new Budget(pairs), AcceptsChangedFiles = acceptsChangedFiles };
        var request = new ResumeRequest(Name, changes);
        return new Start(request) { IsDetached = true, KeepsPause = true };
    }

    private Task<OrderDone> ApplyAsync(Order order) => _board.ApplyAsync(order).WaitAsync(Patience.Limit);

    private void ResolveAndBuild(PlanningContext context)
    {
        context.OnResolved(Source, Source);
        Build(context);
    }

    private void Build(PlanningContext context)
    {
        context.OnBuildStep(Source.Recipe.Step(BuildStage.Compiling, isBase: true));
        _built.Wait(context.Cancellation);
    }

    private async Task<TuneSpec> FinishBuildAsync()
    {
        _built.Set();
        await Patience.UntilAsync(() => _board.StatusOf(Name)?.State == "running");
        return _store.Tune().ReadOutline()!.Spec;
    }
}
