using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Bspsa.Tunes;
using Microsoft.Extensions.Caching.Memory;

namespace Bspsa.Reports;

/// <summary>The tunes in a store, for reading. One that is written here is as published. Its calls block.</summary>
internal sealed class TuneCatalogue(Database database, Func<string, TuneStatus?>? published = null) : IDisposable
{
    /// <summary>The documents of tunes at rest, up to so many parameters in all. It holds no optimiser.</summary>
    private readonly MemoryCache _atRest = new(new MemoryCacheOptions { SizeLimit = 50_000 });
    private Charts? _lastCharted;

    /// <summary>Verifications are left out: each shows in its tune's status.</summary>
    public IReadOnlyList<string> Names() => [.. JournalReader.Names(database).Where(IsListed)];

    /// <exception cref="UnknownTuneException">There is no such tune.</exception>
    public StoredTune Find(string name)
    {
        var tune = new StoredTune(database, name);
        if (!name.Contains('\0') && tune.Journal.LastNumber() > 0)
        {
            return tune;
        }

        var advice = GivenSettings.Suggest(name, Names(), "`bspsa status` lists those that are");
        throw new UnknownTuneException($"there is no tune '{name}' in {database.Location}{advice}");
    }

    public TuneStatus Status(string name) => published?.Invoke(name) ?? Find(name).ReadStatus()!;

    /// <summary>With its curves and history.</summary>
    public TuneStatus Charted(string name)
    {
        if (published?.Invoke(name) is { } live)
        {
            return live;
        }

        // The dashboard asks again as it scrolls, and an old tune's charts are drawn from all its pairs.
        var tune = Find(name);
        var moment = MomentOf(tune.Journal);
        return _lastCharted is { Status.IsOver: true } last && (last.Status.Spec.Name, last.Moment) == (name, moment)
            ? last.Status
            : (_lastCharted = new(moment, tune.ReadStatus(withCharts: true)!)).Status;
    }

    /// <summary>A damaged tune is listed as failed, so that it does not hide the others.</summary>
    public IReadOnlyList<StatusDocument> Documents()
    {
        var stored = JournalReader.Names(database);
        return [.. stored.Where(IsListed).Select(name =>
        {
            try
            {
                return WithVerification(Own(name), stored);
            }
            catch (StoreException damage) when (!damage.IsOutage)
            {
                return StatusDocument.Unreadable(name, damage.Message);
            }
        })];
    }

    public StatusDocument Document(string name) => WithVerification(Own(name), JournalReader.Names(database));

    /// <summary>The tune at that moment, with its latest verification.</summary>
    public StatusDocument Document(TuneStatus tune) =>
        WithVerification(StatusDocument.Of(tune), JournalReader.Names(database));

    public void Dispose() => _atRest.Dispose();

    private static bool IsListed(string name) => !name.Contains(TuneName.Separator);

    private (long, long, int) MomentOf(JournalReader journal) =>
        (journal.LastPosition(), journal.LastWritten(), database.Reconnections);

    private StatusDocument Own(string name)
    {
        if (published?.Invoke(name) is { } live)
        {
            return StatusDocument.Of(live);
        }

        var moment = MomentOf(Find(name).Journal);
        if (_atRest.TryGetValue(name, out ((long, long, int) Moment, StatusDocument Document) kept)
            && kept.Moment == moment)
        {
            return kept.Document;
        }

        // One that wants games may get a writer, or lose it, with no event to show for it.
        var status = Status(name);
        var document = StatusDocument.Of(status);
        var size = new MemoryCacheEntryOptions { Size = 10 + status.Spec.Parameters.Count };
        return status.IsPlaying ? document : _atRest.Set(name, (moment, document), size).document;
    }

    private StatusDocument WithVerification(StatusDocument tune, IEnumerable<string> stored)
    {
        var verification = stored
            .Where(other => other.StartsWith(tune.Name + TuneName.Separator, StringComparison.Ordinal))
            .MaxBy(other => Find(other).Journal.LastPosition());
        return tune with { Verification = verification is null ? null : Own(verification).Match };
    }

    private sealed record Charts((long, long, int) Moment, TuneStatus Status);
}

internal sealed class UnknownTuneException(string message) : Exception(message);
