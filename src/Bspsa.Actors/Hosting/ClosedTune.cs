using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;
using Bspsa.Reports.Improving;
using Bspsa.Tunes;
using Google.Protobuf;

namespace Bspsa.Actors.Hosting;

/// <summary>
/// The store's record of a tune that has no posterior actor. Orders are written straight to it, so none has to wait
/// for an engine. We must hold its lock. Its calls block.
/// </summary>
internal sealed class ClosedTune(string name, TuneClaim claim)
{
    /// <summary>Null if it has not been built.</summary>
    public TuneStatus? ReadStatus() => claim.Tune?.ReadOutline();

    /// <summary>What an order has left to plan, once the rest of it is journalled. Null if that is nothing.</summary>
    /// <exception cref="InputException">The order is refused.</exception>
    public Attempt? Admit(Order order, TuneStatus? tune)
    {
        var request = order switch
        {
            Start start => Admit(start, tune),
            CarryOn => LeftToDo(tune),
            _ => null,
        };
        if (request is null)
        {
            return null;
        }

        return new Attempt(order, request, tune?.Spec)
        {
            Before = tune,
            WasPaused = tune?.Phase == Phase.Paused,
            IsFromStore = order is CarryOn || (tune is null && order is Start { Request: ResumeRequest }),
        };
    }

    /// <summary>Returns the tune as it then is, or null if it has not been built.</summary>
    /// <exception cref="InputException">The amendment is refused.</exception>
    public TuneStatus? Amend(Amendment amendment)
    {
        if (ReadStatus() is not { } tune)
        {
            WriteRequest(amendment.CheckedFor(ReadOpenRequest()));
            return null;
        }

        RefuseIfCancelled(tune.Phase);
        if (tune.IsFinished && amendment.Phase is Phase.Paused or Phase.Cancelled)
        {
            throw new InputException($"'{name}' has already finished; `bspsa extend` gives it more pairs");
        }

        var spec = amendment.CheckedFor(tune.Spec);
        if (!spec.Equals(tune.Spec))
        {
            StoreOldResult(tune);
            Append(new TuneAmended { Spec = spec });
        }

        var staysFinished = tune.IsFinished && spec.Pairs == tune.Spec.Pairs;
        if (!staysFinished && amendment.PhaseChange is { } change && change.Phase != tune.Phase)
        {
            Append(change);
        }

        return ReadStatus();
    }

    /// <summary>Turns a cancel into a pause, which is where it stays if it then cannot be played.</summary>
    public void UndoCancel()
    {
        var paused = new PhaseChanged { Phase = Phase.Paused };
        if (ReadStatus() is { } tune)
        {
            if (tune.Phase == Phase.Cancelled)
            {
                Append(paused);
            }
        }
        else if (claim.Tune?.ReadRequest() is { Phase.Phase: Phase.Cancelled } record)
        {
            WriteRequest(new RequestRecord(record) { Phase = paused });
        }
    }

    /// <summary>Journals why it cannot be played, if there is anything to journal that against.</summary>
    public void Fail(string reason)
    {
        if (ReadStatus() is { IsOver: false } || claim.Tune?.ReadRequest() is { Phase: null })
        {
            Amend(Amendment.Failure(reason));
        }
    }

    /// <summary>A new tune or test has found its commits. From now on, it survives a restart.</summary>
    public void Enqueue(PlayingRequest request, SourceSpec? source, SourceSpec? baseSource) =>
        WriteRequest(StoredRequest.Record(request, source, baseSource));

    /// <summary>
    /// Journals what an attempt asks of a stored tune, before the engine is built again. False if only its plan can
    /// say whether it may be.
    /// </summary>
    /// <exception cref="InputException">It is refused.</exception>
    public bool TryEnqueue(Attempt attempt)
    {
        if (attempt is { Stored: null, Request: VerifyRequest verification })
        {
            Append(TuneCreated.Of(VerificationSpec.Of(verification), storedId: null));
            return true;
        }

        if (attempt is { Stored: null, Request: ThenRequest then })
        {
            Append(TuneCreated.Of(then.Spec, storedId: null));
            return true;
        }

        if (attempt.Stored is null || !IsKnown(attempt.Request, Changes.Settings))
        {
            return false;
        }

        Amend(attempt.Own.Then(attempt.Later));
        return true;
    }

    /// <summary>Whether a request is for the stored tune as it was begun, but for those settings.</summary>
    public bool IsKnown(Request request, IReadOnlyList<Setting> ignored)
    {
        if (request.Mistakes is not [])
        {
            return false;
        }

        if (request is not PlayingRequest playing)
        {
            return true;
        }

        // A bare request has nothing to compare but its changes.
        var first = playing.IsBare ? [] : claim.Tune?.ReadCreation()?.Request?.Settings;
        return first is not null && playing.WasWrittenAs(first, [Keys.Name.Name, .. ignored.Select(one => one.Name)]);
    }

    /// <summary>In the store, so that any process can show it.</summary>
    public void NoteBuild(BuildStep step)
    {
        if (claim.Tune?.ReadRequest() is { } record && claim.Tune.ReadCreation() is null && !step.Equals(record.Step))
        {
            WriteRequest(new RequestRecord(record) { Step = step, HasTurn = step.Stage != BuildStage.Waiting });
        }
    }

    /// <summary>What an earlier version showed of a finished tune must be journalled before anything else is.</summary>
    public void StoreOldResult(TuneStatus? tune)
    {
        if (tune is { IsFinished: true })
        {
            claim.Tune?.StoreOldResult();
        }
    }

    private Request? Admit(Start start, TuneStatus? tune)
    {
        RefuseIfCancelled(tune?.Phase);
        if (tune is not null || start.Request is not ResumeRequest)
        {
            return start.Request;
        }

        if (JobTest.IsOne(name))
        {
            RefuseIfCancelled(claim.Tune?.ReadRequest()?.Phase?.Phase);
            return new JobSteps(name, claim).BeginTest(start.Request.Changes, wakes: !start.KeepsPause);
        }

        // It has not been built, and goes on as it was first asked for.
        var record = start.Amendment.CheckedFor(ReadOpenRequest());
        if (record.Phase is null)
        {
            return Requeue(record);
        }

        WriteRequest(record);
        return null;
    }

    private Request? LeftToDo(TuneStatus? tune)
    {
        if (tune is not null)
        {
            return tune.IsOver ? null : new ResumeRequest(name, Changes.None);
        }

        if (JobTest.IsOne(name))
        {
            return new JobSteps(name, claim).BeginTest(Changes.None, wakes: false);
        }

        if (name.Split(TuneSpec.Separator) is [var verified, _])
        {
            var status = claim.Tune?.Beside(verified).ReadStatus();
            return status is not null && VerifyRequest.Owed(status) == name
                ? VerifyRequest.Usual(status, Changes.None)
                : null;
        }

        if (claim.Tune?.ReadRequest() is { } record)
        {
            return record.Phase is null ? Requeue(record) : null;
        }

        var first = ThenRequest.FirstOf(name) is { } earlier ? claim.Tune?.Beside(earlier).ReadOutline() : null;
        return first is not null && ThenRequest.After(first, Changes.None) is { } then && then.Name == name
            ? then
            : null;
    }

    private PlayingRequest Requeue(RequestRecord record)
    {
        WriteRequest(new RequestRecord(record) { Step = null, HasTurn = false });
        return StoredRequest.Read(record, name);
    }

    private RequestRecord ReadOpenRequest()
    {
        var record = claim.Tune?.ReadRequest() ?? throw new InputException($"there is no tune '{name}'");
        RefuseIfCancelled(record.Phase?.Phase);
        return record;
    }

    private void RefuseIfCancelled(Phase? phase)
    {
        if (phase == Phase.Cancelled)
        {
            throw TuneName.Cancelled(name);
        }
    }

    private void WriteRequest(RequestRecord record) => claim.Tune?.WriteRequest(record);

    private void Append(IMessage happened) => claim.Tune?.Append(happened);
}
