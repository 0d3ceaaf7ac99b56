using System.Text.Json;
using Bspsa.Builds.Caching;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>
/// What screening has found out, one small file for each question, in an entry of the build cache. So a screening that
/// is stopped, or is asked for again with other numbers, repeats none of its builds. Any thread may use it.
/// </summary>
internal sealed class TrialCache : IDisposable
{
    /// <summary>A change to what a question means needs another.</summary>
    private const string Edition = "trials 1";

    private readonly string _folder;
    private readonly IDisposable _held;

    /// <summary><paramref name="conditions"/> are all that the answers depend on, besides their questions.</summary>
    public TrialCache(params IEnumerable<string> conditions)
    {
        var cache = BuildCache.OfThisUser();
        var entry = BuildCache.Hash([Edition, .. conditions]);
        _held = cache.Hold(entry);
        _folder = Directory.CreateDirectory(cache.PathOf(entry)).FullName;
    }

    /// <summary>Null if it has not been answered, or if a crash cut the answer short.</summary>
    public T? Find<T>(string question)
        where T : class
    {
        try
        {
            var path = PathOf(question);
            return File.Exists(path) ? JsonSerializer.Deserialize<T>(File.ReadAllText(path)) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public T Answer<T>(string question, Func<T> findOut)
        where T : class
    {
        if (Find<T>(question) is { } known)
        {
            return known;
        }

        var answer = findOut();
        File.WriteAllText(PathOf(question), JsonSerializer.Serialize(answer));
        return answer;
    }

    public void Dispose() => _held.Dispose();

    private string PathOf(string question) => Path.Combine(_folder, BuildCache.Hash(question));
}
