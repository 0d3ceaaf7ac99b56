using Bspsa.Protocol;
using Google.Protobuf;

namespace Bspsa.Storage;

/// <summary>Fills the places of events that a database has lost, so that their pairs are played again.</summary>
internal static class GapRepair
{
    /// <summary>Returns how many events were missing. If it is cut short, running it again completes it.</summary>
    public static int Run(Database database, string name)
    {
        TuneLock.Claim(database, name, "Stop that process, or its coordinator, first.");
        var tune = new StoredTune(database, name);
        var present = database.Query(
            "SELECT sequence_number FROM bspsa_journal WHERE persistence_id = @p0 ORDER BY 1",
            row => row.GetInt64(0),
            name);
        var missing = present.Zip(present.Prepend(0))
            .SelectMany(step => Enumerable.Range(1, (int)(step.First - step.Second - 1)).Select(i => step.Second + i))
            .ToList();
        if (missing is [])
        {
            return 0;
        }

        if (missing[0] == 1)
        {
            throw new StoreException($"'{name}' has lost its first event, which held its settings; restore a back-up");
        }

        // Those snapshots count the pairs that are gone.
        database.Query(
            "DELETE FROM bspsa_snapshots WHERE persistence_id = @p0 AND sequence_number >= @p1",
            _ => true,
            name,
            missing[0]);
        var after = missing.Zip(missing.Skip(1).Append(present[^1] + 1), (gap, next) => (Gap: gap, Next: next));
        var spec = tune.Journal.Events(0, missing[0] - 1).Select(entry => SpecIn(entry.Event))
            .Last(one => one is not null)!;
        foreach (var (gap, next) in after)
        {
            // A lost extension shows in the tickets that follow it.
            IMessage filler = new EventLost();
            var isAmendedLater = false;
            foreach (var (_, happened) in tune.Journal.Events(gap, next - 1))
            {
                if (happened is TuneAmended)
                {
                    isAmendedLater = true;
                }

                spec = SpecIn(happened) ?? spec;
                if (!isAmendedLater && happened is PairPlayed pair && pair.Ticket > spec.Pairs)
                {
                    spec = new TuneSpec(spec) { Pairs = pair.Ticket };
                    filler = new TuneAmended { Spec = spec };
                }
            }

            tune.Insert(gap, filler);
        }

        return missing.Count;
    }

    private static TuneSpec? SpecIn(IMessage happened) =>
        (happened as TuneCreated)?.Spec ?? (happened as TuneAmended)?.Spec;
}
