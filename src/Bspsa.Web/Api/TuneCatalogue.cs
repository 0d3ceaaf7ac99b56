using System.Collections.Concurrent;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Protocol.State;
using Bspsa.Storage;
using Bspsa.Web.Api.Documents;

namespace Bspsa.Web.Api;

/// <summary>The tunes in a store, for reading. Its calls block.</summary>
internal sealed class TuneCatalogue(Database database)
{
    private readonly ConcurrentDictionary<string, StoredTune> _tunes = [];

    /// <summary>Verifications are left out: each shows in its tune's status.</summary>
    public IReadOnlyList<string> Names() => [.. JournalReader.Names(database).Where(IsListed)];

    /// <exception cref="UnknownTuneException">There is no such tune.</exception>
    public StoredTune Find(string name)
    {
        if (_tunes.TryGetValue(name, out var known))
        {
            return known;
        }

        var tune = new StoredTune(database, name);
        if (!name.Contains('\0') && tune.Journal.LastNumber() > 0)
        {
            return _tunes.GetOrAdd(name, tune);
        }

        var advice = GivenSettings.Suggest(name, Names(), "`bspsa status` lists those that are");
        throw new UnknownTuneException($"there is no tune '{name}' in {database.Location}{advice}");
    }

    public TuneStatus Status(string name) => Find(name).ReadStatus()!;

    /// <summary>A damaged tune is listed as failed, so that it does not hide the others.</summary>
    public IReadOnlyList<StatusDocument> Documents()
    {
        var stored = JournalReader.Names(database);
        return [.. stored.Where(IsListed).Select(name =>
        {
            try
            {
                return Document(Status(name), stored);
            }
            catch (StoreException damage) when (!damage.IsOutage)
            {
                return StatusDocument.Unreadable(name, damage.Message);
            }
        })];
    }

    public StatusDocument Document(string name) => Document(Status(name));

    /// <summary>The tune at that moment, with its latest verification.</summary>
    public StatusDocument Document(TuneStatus tune) => Document(tune, JournalReader.Names(database));

    private static bool IsListed(string name) => !name.Contains(TuneName.Separator);

    private StatusDocument Document(TuneStatus tune, IEnumerable<string> stored)
    {
        var verification = stored
            .Where(other => other.StartsWith(tune.Spec.Name + TuneName.Separator, StringComparison.Ordinal))
            .MaxBy(other => Find(other).Journal.LastPosition());
        return StatusDocument.Of(tune) with
        {
            Verification = verification is null ? null : MatchDocument.Of(Status(verification)),
        };
    }
}

internal sealed class UnknownTuneException(string message) : Exception(message);
