using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;
using Bspsa.Storage;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>What this process holds for one tune: its lock, its PGN file and its builds. Its calls block.</summary>
internal sealed class TuneClaim(string name, Database? database)
{
    private readonly StoredTune? _tune = database is null ? null : new StoredTune(database, name);
    private IDisposable? _builds;
    private volatile bool _isTaken;

    public ITuneJournal Journal => _tune ?? ForgetfulJournal.Access;

    public PgnCopy Pgn { get; } = new(database, name);

    /// <summary>Null until it is taken, and where nothing is kept.</summary>
    public StoredTune? Tune => _isTaken ? _tune : null;

    /// <summary>Makes us the tune's one writer. A store that does not exist is not made for that.</summary>
    /// <exception cref="StoreException">Another process has it.</exception>
    public void Take()
    {
        if (database?.Exists() == true)
        {
            Take(expectsNone: false);
        }
    }

    /// <summary>Only now that the plan is sound, so that a mistake leaves no data folder behind.</summary>
    public void MakeStore()
    {
        if (database is not null && !_isTaken)
        {
            Take(expectsNone: true);
        }
    }

    public TuneState? ReadOtherTune(string prefix) => database is not null && _isTaken
        ? new StoredTune(database, TuneIndex.Complete(database, prefix) ?? prefix).ReadState()
        : null;

    /// <summary>Holds what the plan needs, and returns the event that its journal begins with.</summary>
    /// <exception cref="Core.InputException">Its PGN file is refused. The earlier one then goes on.</exception>
    public TuneCreated Accept(TunePlan plan)
    {
        Pgn.MoveTo(plan.Spec.PgnPath);
        var earlier = _builds;
        _builds = Job.Of(plan.Spec).HoldBuilds();
        earlier?.Dispose();
        return new TuneCreated(TuneCreated.Of(plan.Spec, Tune?.ReadCreation()?.Id))
        {
            Inheritance = plan.Inheritance,
            Request = plan.Request,
        };
    }

    /// <summary>Lets go of everything. Returns why the PGN file is not whole, if it is not.</summary>
    public string? Release()
    {
        var trouble = Pgn.CatchUp();
        Pgn.MoveTo("");
        _builds?.Dispose();
        _builds = null;
        _isTaken = false;
        database?.Unlock(name);
        return trouble;
    }

    private void Take(bool expectsNone)
    {
        database!.SetUp();
        _tune!.Claim(expectsNone);
        _isTaken = true;
    }
}
