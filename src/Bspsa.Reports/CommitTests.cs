using System.Collections.Concurrent;
using Bspsa.Reports.Documents;
using Bspsa.Storage;

namespace Bspsa.Reports;

/// <summary>Finds the test of the commit that <c>apply</c> made of a tune's values, by its subject. Blocks.</summary>
internal sealed class CommitTests(Database database)
{
    /// <summary>Of the names that came after the tune. Its test is seldom long in coming.</summary>
    private const int MostSearched = 200;

    /// <summary>What a stored name is a test of never changes. It is empty for any other.</summary>
    private readonly ConcurrentDictionary<(string, DateTime), string> _subjects = [];

    /// <summary>The latest, or null.</summary>
    public IndexEntry? Find(StatusDocument tune)
    {
        if (tune is not { Parameters: [_, ..], Player: "engine", Improvement: null, IsUnderWay: false })
        {
            return null;
        }

        var subject = new TunedValues(tune.AtBestGuess()).Subject;
        var later = TuneIndex.Read(database).TakeWhile(entry => entry.Name != tune.Name).TakeLast(MostSearched);
        return later.FirstOrDefault(entry => SubjectOf(entry) == subject);
    }

    private string SubjectOf(IndexEntry entry)
    {
        var key = (entry.Name, entry.Created);
        try
        {
            if (!_subjects.ContainsKey(key) && new StoredTune(database, entry.Name).ReadCreation()?.Spec is { } spec)
            {
                _subjects[key] = spec.IsTest ? spec.Program.Source?.Subject ?? "" : "";
            }
        }
        catch (StoreException damage) when (!damage.IsOutage)
        {
            // Its own status says so.
        }

        return _subjects.GetValueOrDefault(key, "");
    }
}
