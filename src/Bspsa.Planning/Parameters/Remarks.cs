namespace Bspsa.Planning.Parameters;

/// <summary>What had to be assumed. A remark that holds for a thousand parameters is made once.</summary>
internal sealed class Remarks
{
    private const int MostNamed = 8;

    private readonly OrderedDictionary<string, List<string>> _subjects = [];

    public IEnumerable<string> Lines => _subjects.Select(remark => $"{remark.Key}: {Abridge(remark.Value)}");

    public static string Abridge(IReadOnlyCollection<string> subjects) => string.Join(", ", subjects.Take(MostNamed))
        + (subjects.Count > MostNamed ? $" and {subjects.Count - MostNamed} more" : "");

    public void Add(string remark, string name, string detail = "")
    {
        _subjects.TryAdd(remark, []);
        _subjects[remark].Add(detail == "" ? $"'{name}'" : $"'{name}' ({detail})");
    }
}
