using Bspsa.Matches.Checking;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>
/// Finds which numbers change a search, and how far each may go. Most act, so each gets a build of its own. Few fail,
/// so failures are looked for in all at once, and a group that shows one is halved. Its calls block.
/// </summary>
/// <param name="trials">Builds and rehearses.</param>
/// <param name="onProgress">Hears how many numbers are settled.</param>
internal sealed class Screening(NumberTrials trials, Action<int> onProgress)
{
    private static readonly bool[] Ends = [false, true];

    /// <summary>Tries each number at its ends, until one of them changes a search.</summary>
    public void FindEffects(IReadOnlyList<ScreenedNumber> numbers)
    {
        while (numbers.Where(number => number.Untried is not null).ToList() is [_, ..] open)
        {
            var changes = open.ConvertAll(number => number.Untried!.Value);
            var results = trials.Effects(changes.Select(change => new[] { change }));
            foreach (var (number, change, result) in open.Zip(changes, results))
            {
                number.Note(change, result);
                onProgress(numbers.Count(one => one.Untried is null));
            }
        }
    }

    /// <summary>Cuts their ranges until no one number fails at an end.</summary>
    public void CutRanges(IReadOnlyList<ScreenedNumber> numbers)
    {
        var byPlace = numbers.ToDictionary(number => number.Place);
        Change[] EndsOf(bool isHigh) => [.. numbers.Select(number => number.At(isHigh)).OfType<Change>()];
        while (Culprits([.. Ends.Select(EndsOf)]) is [_, ..] culprits)
        {
            foreach (var (change, failure) in culprits)
            {
                byPlace[change.Parameter].Cut(change, failure);
            }
        }
    }

    /// <summary>
    /// Whether a rebuild in a warm folder sees a change to each file. One file's change could hide that another's is
    /// missed, so each is tried alone.
    /// </summary>
    public bool RebuildsTruly(IReadOnlyList<ScreenedNumber> numbers, IReadOnlyList<ParameterSpec> specs) => numbers
        .Where(number => number.CanMove)
        .GroupBy(number => specs[number.Place].ToSites()[0].Path)
        .All(file => trials.RebuildsTruly([.. file.Select(number => number.Halfway(prefersHigh: false))]));

    /// <summary>The changes that fail by themselves. Values that fail only together are left to the games.</summary>
    private List<(Change Change, string Failure)> Culprits(List<Change[]> groups)
    {
        List<(Change, string)> culprits = [];
        var suspects = groups.FindAll(group => group is not []);
        while (suspects is not [])
        {
            List<Change[]> halves = [];
            foreach (var (group, result) in suspects.Zip(trials.Failures(suspects)))
            {
                if (result.Failure is not null && group is [var only])
                {
                    culprits.Add((only, result.Failure));
                }
                else if (result.Failure is not null)
                {
                    halves.Add(group[..(group.Length / 2)]);
                    halves.Add(group[(group.Length / 2)..]);
                }
            }

            suspects = halves;
        }

        return culprits;
    }
}
