using Bspsa.Core;

namespace Bspsa.Formats.Text;

/// <summary>Collects one file's mistakes, so that the user sees them all at once.</summary>
internal sealed class Mistakes(string file)
{
    public const int Limit = 50;

    private const int LongestQuote = 60;

    private readonly List<(int Line, string Text)> _found = [];

    public int Count => _found.Count;

    public string Where(int line) => $"{file}:{line}";

    /// <summary>A mistake that belongs to no line.</summary>
    public static InputException InWholeFile(string file, string problem) => new($"{file}: {problem}");

    /// <summary>The user's text as a message shows it: short, and unable to drive a terminal.</summary>
    public static string Quote(string text)
    {
        var shown = string.Concat(text.Take(LongestQuote).Select(c => char.IsControl(c) ? $"\\x{(int)c:x2}" : $"{c}"));
        return text.Length > LongestQuote ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>Notes a mistake. Throws once there are more than anyone would read.</summary>
    public void Add(int line, string problem)
    {
        if (_found.Count == Limit)
        {
            throw new InputException([.. Problems(), $"{file}:{line}: more mistakes follow; fix those above first"]);
        }

        _found.Add((line, problem));
    }

    /// <summary>A mistake that reading cannot go past, together with those found before it.</summary>
    public InputException Fatal(int line, string problem)
    {
        _found.Add((line, problem));
        return new InputException(Problems());
    }

    public void ThrowIfAny() => InputException.ThrowIfAny(Problems());

    private List<string> Problems() => [.. _found.OrderBy(m => m.Line).Select(m => $"{file}:{m.Line}: {m.Text}")];
}
