using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Reports.Improving;
using Bspsa.Storage;
using Bspsa.Tunes;
using Microsoft.Extensions.Logging;

namespace Bspsa.Actors.Hosting;

/// <summary>A name to carry on. It has an id if workers may hold results for it.</summary>
internal sealed record UnfinishedTune(string Name, string? Id);

/// <summary>What a store has left for a coordinator to do.</summary>
internal sealed class Backlog(Database database, ILogger log)
{
    /// <summary>The oldest first. Blocks.</summary>
    public List<UnfinishedTune> Read()
    {
        var names = TuneIndex.Read(database).Select(entry => entry.Name).Reverse().ToList();
        List<UnfinishedTune> unfinished = [];
        foreach (var name in names)
        {
            var tune = Outline(name);
            if (tune is not { IsOver: true })
            {
                unfinished.Add(new UnfinishedTune(name, tune?.Id));
            }
            else if (VerifyRequest.Owed(tune) is { } verification && !names.Contains(verification))
            {
                unfinished.Add(new UnfinishedTune(verification, Id: null));
            }
            else if (ThenRequest.After(tune, Changes.None) is { } then && !names.Contains(then.Name))
            {
                unfinished.Add(new UnfinishedTune(then.Name, Id: null));
            }
            else if (tune.Spec.Improve is not null && NextStep(name) is { } step
                && (step.IsInstant || !names.Contains(step.Name)))
            {
                unfinished.Add(new UnfinishedTune(step.Name, Id: null));
            }
        }

        return unfinished;
    }

    /// <summary>Null if the job has ended, waits for the user, or is damaged.</summary>
    private JobStep? NextStep(string name)
    {
        try
        {
            return ImproveJob.Read(new StoredTune(database, name))?.Next is { IsHalted: false } step ? step : null;
        }
        catch (StoreException damage) when (!damage.IsOutage)
        {
            log.Note(name, damage.Message);
            return null;
        }
    }

    /// <summary>Null if it has not been built, or is damaged.</summary>
    private TuneStatus? Outline(string name)
    {
        TuneStatus? tune = null;
        try
        {
            tune = new StoredTune(database, name).ReadOutline();
            if (tune is { IsOver: true, Spec.PgnPath: not "" })
            {
                // The coordinator before us may have died before it had copied the last games.
                PgnFile.CompleteIfBegun(database, tune);
            }
        }
        catch (Exception failure) when (failure is InputException or StoreException { IsOutage: false })
        {
            log.Note(name, failure.Message);
        }

        return tune;
    }
}
