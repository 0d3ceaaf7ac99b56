using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Running;
using Bspsa.Actors.Tuning;
using Bspsa.Cli.Display;
using Bspsa.Planning;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;
using Bspsa.Web.Api.Documents;

namespace Bspsa.Cli.Running;

/// <summary>
/// Runs one tune in this process, with a posterior actor and a pool of runners, until it ends or is stopped.
/// </summary>
internal sealed class LocalRun(TunePlan plan, int concurrency, StopSignals signals)
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(200);

    public Players Players { get; init; } = Players.For(plan.Spec, plan.Spec.Program, concurrency);

    /// <summary>Called off the actors' threads at each look, to do what follows the journal.</summary>
    public Action AfterLook { get; init; } = () => { };

    /// <summary>The pool's state at the last look.</summary>
    public RunnerPool.State? Pool { get; private set; }

    /// <summary>While it runs.</summary>
    public TuneHandle? Tune { get; private set; }

    public double? PairsPerSecond { get; private set; }

    public void Announce(long pairsDone)
    {
        var spec = plan.Spec;
        Terminal.Remark(plan.Notes(), spec.Check?.Warnings ?? []);
        var parameters = spec.Parameters.Count == 1 ? "1 parameter" : $"{spec.Parameters.Count} parameters";
        var what = spec.Comparison is null ? $"{spec.MethodName}, {parameters}, " : "";
        var resuming = pairsDone > 0 ? $", resuming after {pairsDone} pairs" : "";
        Terminal.Say(
            $"{spec.Name}: {plan.Engine?.Name ?? "a judge"}, {what}concurrency {concurrency}, seed "
            + $"{spec.Seed}{resuming}");
    }

    /// <summary>With no database, nothing is kept.</summary>
    /// <exception cref="RunFailedException">The players kept failing, or the journal cannot be written.</exception>
    public async Task<TuneStatus> RunAsync(Database? database, string? storedId)
    {
        var journal = database is null ? ForgetfulJournal.Access : new StoredTune(database, plan.Spec.Name);
        var creation = TuneCreated.Of(plan.Spec, storedId);
        try
        {
            await using var host = await ActorHost.StartLocalAsync(database, Terminal.Logs);
            await using var tune = new TuneHandle(host.System, creation, plan.Openings, journal, Terminal.Log);
            var status = await tune.AskAsync(new Amend(plan.Spec), CancellationToken.None);
            if (status.Phase != Phase.Active)
            {
                status = await tune.AskAsync(new ChangePhase(Phase.Active), CancellationToken.None);
            }

            Tune = tune;
            var address = new PoolAddress(tune.Id, plan.Spec.Name, "local", tune.Actor);
            var pool = host.System.ActorOf(Props.Create(() => new RunnerPool(address, Players, Terminal.Log)));

            // A lone runner's ticket is drawn only after its last result, which makes the tune repeatable.
            var slots = (int)Math.Min(concurrency, status.Spec.Pairs - status.PairsDone);
            pool.Tell(new RunnerPool.SetSlots(slots, Spare: concurrency > 1 ? 1 : 0));
            using var drain = signals.Drain.Register(() => pool.Tell(new RunnerPool.SetSlots(0)));
            return await ProgressView.WhileAsync(show => WatchAsync(tune, pool, status, show));
        }
        catch (StoreException failure)
        {
            throw new RunFailedException(failure.Message, failure);
        }
        finally
        {
            Tune = null;
            await Players.WhenAllEnded();
        }
    }

    private async Task<TuneStatus> WatchAsync(
        TuneHandle tune, IActorRef pool, TuneStatus status, Action<PairCount, Func<StatusDocument>> show)
    {
        var meter = new RateMeter();
        try
        {
            while (!status.IsFinished)
            {
                PairsPerSecond = meter.Read(status.PairsDone);
                status = status with { PairsPerSecond = PairsPerSecond };
                show(new PairCount(status.PairsDone, status.Spec.Pairs), () => StatusDocument.Of(status));
                await Task.Delay(BetweenLooks, signals.Abort);
                var isDraining = signals.Drain.IsCancellationRequested;
                Pool = await pool.Ask<RunnerPool.State>(new RunnerPool.GetState(), signals.Abort);
                status = await tune.AskAsync(new GetStatus(), signals.Abort);
                AfterLook();
                if (Pool is { Held: 0, Failure: { } failure } && !status.IsFinished)
                {
                    await tune.AskAsync(new ChangePhase(Phase.Failed, failure), signals.Abort);
                    throw new RunFailedException(failure);
                }

                if ((isDraining && Pool.Held == 0) || status.Phase == Phase.Cancelled)
                {
                    break;
                }
            }
        }
        catch (OperationCanceledException) when (signals.Abort.IsCancellationRequested)
        {
            // The pairs in progress are given up, and played again on resuming.
        }

        return status with { HasWriter = false, PairsPerSecond = null };
    }
}
