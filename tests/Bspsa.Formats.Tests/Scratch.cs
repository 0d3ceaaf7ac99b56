using System.Text;
using Bspsa.Core;
using Bspsa.Formats.Parameters;

namespace Bspsa.Formats.Tests;

/// <summary>A temporary folder, whose name has a space and an accent.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("bspsa é ").FullName;

    public static string Data(string name) => Path.Combine(AppContext.BaseDirectory, "Data", name);

    public static IReadOnlyList<string> Problems(Func<object> read) => Assert.Throws<InputException>(read).Problems;

    /// <summary>Asserts that reading finds exactly one mistake, at this place and with these words.</summary>
    public static void AssertMistake(Func<object> read, string place, string words)
    {
        var problem = Assert.Single(Problems(read));
        Assert.StartsWith($"{place}: ", problem);
        Assert.Contains(words, problem);
    }

    public string Write(byte[] content, string name = "file")
    {
        var path = Path.Combine(Folder, name);
        File.WriteAllBytes(path, content);
        return path;
    }

    public string Write(string content, string name = "file") => Write(Encoding.UTF8.GetBytes(content), name);

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    /// <summary>As a judge would have them, with no engine to fill anything in.</summary>
    public static List<Parameter> Plain(IEnumerable<ListedParameter> rows) =>
        [.. rows.Select(row => row.ToParameter())];
}
