using Bspsa.Cli.Display;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Protocol.State;
using Bspsa.Storage;

namespace Bspsa.Cli.Running;

/// <summary>Starts or resumes a stored tune, calibration or verification in this process, as its only writer.</summary>
internal sealed class JournalledRun : IDisposable
{
    private readonly TuneStatus? _stored;
    private readonly PgnFile? _pgn;
    private readonly bool _isConcurrencyGiven;

    /// <summary>
    /// Checks everything that can be checked before a game. <c>plan</c> is given the stored spec, if any.
    /// </summary>
    public JournalledRun(GivenSettings settings, string name, Func<TuneSpec?, TunePlan> plan)
    {
        // A mistake in the settings should leave no data folder behind, so a new store is made only after planning.
        using (var existing = Stores.Find(settings))
        {
            _stored = existing is null ? null : new StoredTune(existing, name).ReadStatus();
        }

        var concurrency = PlayPlan.ReadConcurrency(settings);
        Plan = plan(_stored?.Spec);
        Concurrency = concurrency ?? Plan.DefaultConcurrency;
        Database = Stores.FindOrCreate(settings);
        var tune = new StoredTune(Database, name);
        tune.Claim(expectsNone: _stored is null);
        if (_stored?.Phase == Phase.Cancelled)
        {
            throw TuneName.Cancelled(name);
        }

        _pgn = Plan.Spec.PgnPath.Length > 0 ? new PgnFile(tune, Plan.Spec.PgnPath) : null;
        _isConcurrencyGiven = concurrency is not null;
        if (CheckPlanner.IsDue(Plan.Spec))
        {
            Terminal.Say($"{name}: checking the engine first; --no-check skips this");
            CheckPlanner.RunShort(Plan, CancellationToken.None);
        }
    }

    public TunePlan Plan { get; }

    public int Concurrency { get; }

    public Database Database { get; }

    public LocalRun? Local { get; private set; }

    public async Task<TuneStatus> RunAsync(StopSignals signals)
    {
        try
        {
            if (_stored is { IsFinished: true } && _stored.Spec.Equals(Plan.Spec))
            {
                var advice = Plan.Spec.Comparison?.Sprt is null ? "; a larger --pairs extends it" : "";
                Terminal.Say($"{Plan.Spec.Name}: already finished{advice}");
                return _stored;
            }

            if (_stored?.Spec.Concurrency is > 0 and var last && last != Concurrency && !_isConcurrencyGiven)
            {
                Terminal.Say(
                    $"note: the concurrency was {last}, and is now {Concurrency}; --concurrency {last} keeps it");
            }

            Plan.Spec.Concurrency = Concurrency;
            Local = new LocalRun(Plan, Concurrency, signals) { AfterLook = CompletePgn };
            Local.Announce(_stored?.PairsDone ?? 0);
            var status = await Local.RunAsync(Database, _stored?.Id);
            if (!status.IsOver)
            {
                Terminal.Say("Stopped, with every finished pair kept. Run the same command again to resume.");
            }

            return status;
        }
        catch (RunFailedException failure) when (failure.InnerException is null)
        {
            throw new RunFailedException(
                $"{failure.Message}\nEvery finished pair is kept. Run the same command again to resume.");
        }
        finally
        {
            CompletePgn();
        }
    }

    public void Dispose()
    {
        _pgn?.Dispose();
        Database.Dispose();
    }

    private void CompletePgn()
    {
        try
        {
            _pgn?.CatchUp();
        }
        catch (StoreException away) when (away.IsOutage)
        {
            // The file only trails the journal, and catches up when that is back.
        }
        catch (StoreException failure)
        {
            throw new RunFailedException(failure.Message, failure);
        }
    }
}
