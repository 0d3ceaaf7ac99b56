using System.Text.Json;
using Bspsa.Cluster.Links;
using Bspsa.Storage;

namespace Bspsa.Cluster.Coordinators;

/// <summary>Where a coordinator is, as it tells the store, so that other commands and coordinators find it.</summary>
/// <param name="Api">The URL of its API.</param>
/// <param name="Cluster">HOST:PORT, where workers join while it is active.</param>
/// <param name="UsesTls">Whether its cluster does.</param>
internal sealed record CoordinatorNote(string Api, string Cluster, bool UsesTls)
{
    private const string ActiveNote = "active.json";
    private const string KnownNote = "coordinators.json";
    private const int MostKnown = 8;

    /// <summary>Its address in the coordinators' own cluster, for one tenure.</summary>
    public string? Peer { get; init; }

    public int Protocol { get; init; } = FirstVersion.Protocol;

    /// <summary>Null unless one is active now.</summary>
    public static CoordinatorNote? Active(Database database) =>
        LastActive(database) is { } note && database.IsLocked(Database.CoordinatorLock) ? note : null;

    public static CoordinatorNote? LastActive(Database database) =>
        new Notes(database).Read(ActiveNote) is { } text ? JsonSerializer.Deserialize<CoordinatorNote>(text) : null;

    /// <summary>The one that was last active, and then the others that have started on this store.</summary>
    public static IReadOnlyList<CoordinatorNote> Known(Database database)
    {
        var others = JsonSerializer.Deserialize<CoordinatorNote[]>(new Notes(database).Read(KnownNote) ?? "[]") ?? [];
        return [.. others.Prepend(LastActive(database)).OfType<CoordinatorNote>().DistinctBy(note => note.Cluster)];
    }

    public void WriteAsActive(Database database) =>
        new Notes(database).Write(ActiveNote, JsonSerializer.Serialize(this));

    /// <summary>Only PostgreSQL has standbys, and only one on a fixed port can be named in an invite.</summary>
    public void WriteAsKnown(Database database)
    {
        if (database is PostgresDatabase && !Cluster.EndsWith(":0", StringComparison.Ordinal))
        {
            var known = Known(database).Prepend(this).DistinctBy(note => note.Cluster).Take(MostKnown);
            new Notes(database).Write(KnownNote, JsonSerializer.Serialize(known));
        }
    }
}
