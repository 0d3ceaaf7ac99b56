using System.Text.RegularExpressions;

namespace Bspsa.Builds.Numbers;

/// <summary>Names that an author knows: the declared one, or else the file, the line and the nearest words.</summary>
internal static partial class NumberNames
{
    private const int MostWords = 2;
    private const int LongestWord = 40;

    /// <summary>How many tokens to either side may lend a word.</summary>
    private const int Reach = 12;

    private static readonly HashSet<string> EmptyWords =
    [
        "int", "float", "double", "bool", "const", "let", "mut", "var", "auto", "final", "static", "std", "self",
        "this", "as", "i32", "i64", "f32", "f64", "usize", "Math", "min", "max", "clamp", "abs", "define", "true",
        "false",
    ];

    public static string Of(Candidate number)
    {
        if (number.Name != "")
        {
            return Plain(number.Name) + (number.Row is null ? number.Declared!.Indices : "");
        }

        return string.Join('_', [Stem(number.File.Name), $"{number.Site.Line}", .. NearestWords(number.Spot)]);
    }

    /// <summary>Numbers that share a name get their places, and then a count.</summary>
    public static List<FoundNumber> MadeUnique(List<FoundNumber> numbers)
    {
        var byName = numbers.ToLookup(number => number.Name, StringComparer.OrdinalIgnoreCase);
        Dictionary<string, int> counts = new(StringComparer.OrdinalIgnoreCase);
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        List<FoundNumber> named = [];
        foreach (var number in numbers)
        {
            var place = $"{Stem(number.Sites[0].Path)}_{number.Sites[0].Line}";
            var needsPlace = byName[number.Name].Skip(1).Any()
                && !number.Name.StartsWith(place, StringComparison.Ordinal);
            var wanted = needsPlace ? $"{place}_{number.Name}" : number.Name;
            var name = wanted;
            while (!taken.Add(name))
            {
                counts[wanted] = counts.GetValueOrDefault(wanted, 1) + 1;
                name = $"{wanted}_{counts[wanted]}";
            }

            named.Add(number with { Name = name });
        }

        return named;
    }

    private static string Stem(string path) =>
        Plain(Path.GetFileNameWithoutExtension(path)) is [_, ..] stem ? stem : "line";

    private static string Plain(string word) =>
        OddCharacters().Replace(word[..Math.Min(word.Length, 2 * LongestWord)], "_");

    private static IEnumerable<string> NearestWords(Spot spot)
    {
        var statement = spot.Statement;
        var nearby = Enumerable.Range(1, Reach)
            .SelectMany(distance => new[] { spot.First - distance, spot.Token + distance })
            .Where(token => token >= statement.From && token < statement.To && spot.Outline.IsName(token))
            .Where(token => spot.Code[token + 1].Code is not ("." or "->" or "::"))
            .Select(token => spot.Code[token].Text);
        string[] closest = spot.ComparedName == ""
            ? [spot.AssignedName(), spot.LeftName, spot.RightName]
            : [spot.ComparedName];
        return closest.Concat(nearby).Where(word => word.Length is > 0 and <= LongestWord && !EmptyWords.Contains(word))
            .Distinct().Take(MostWords).Select(Plain);
    }

    [GeneratedRegex("[^A-Za-z0-9_]+")]
    private static partial Regex OddCharacters();
}
