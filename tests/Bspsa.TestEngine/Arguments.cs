using System.Globalization;

namespace Bspsa.TestEngine;

/// <summary>Words and KEY=VALUE pairs. None begins with a dash, so they pass through any command line.</summary>
internal sealed class Arguments(string[] words)
{
    public bool Has(string word) => Array.IndexOf(words, word) >= 0;

    public string? Text(string key) => All(key) is [.., var last] ? last : null;

    public List<string> All(string key)
    {
        var values = new List<string>();
        foreach (var word in words)
        {
            if (word.StartsWith(key + "=", StringComparison.Ordinal))
            {
                values.Add(word[(key.Length + 1)..]);
            }
        }

        return values;
    }

    public double Number(string key, double otherwise) => Text(key) is { } text ? Parse(text) : otherwise;

    public static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);
}
