using Bspsa.Core;
using Bspsa.Matches;
using Bspsa.Matches.Checking;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;

namespace Bspsa.Planning.Proving;

/// <summary>A value that the changed source should now have as its default.</summary>
internal sealed record NewDefault(TunedOption Option, double Value, bool IsWritten)
{
    public string Name => Option.Name;

    public string Text => Option.Text(Value);

    /// <summary>An option that shows a fraction as a whole number may cut it by one.</summary>
    public bool IsScaled { get; init; }

    public bool IsDefaultOf(UciOption option) => option.IsChoice
        ? option.Default.Equals(Text, StringComparison.OrdinalIgnoreCase)
        : Math.Abs((option.DefaultNumber ?? double.NaN) - Value)
            <= 1e-6 + (1e-5 * Math.Abs(Value) * (option.TakesDecimals ? 1 : 0));
}

/// <summary>
/// Shows that a build of the changed source is the tuned build with the tuned values. Its calls block.
/// </summary>
internal sealed class Proof(Contender tuned, Contender changed, CancellationToken cancellation)
{
    private static readonly TimeSpan SearchTime = TimeSpan.FromMilliseconds(250);

    public List<string> Proved { get; } = [];

    public List<string> Unproved { get; } = [];

    /// <summary><paramref name="otherCause"/> is what else may explain a difference.</summary>
    /// <exception cref="InputException">It is not.</exception>
    public void Run(IReadOnlyList<NewDefault> values, string otherCause)
    {
        // A value is not sent where it is the default: an option of 13 may stand for a 1.35 that it cannot express.
        var moved = values.Where(value => tuned.Engine.Find(value.Name) is not { } option || !value.IsDefaultOf(option))
            .ToList();
        var doubtful = CompareOptions(moved);
        var names = values.Select(value => value.Name).ToList();
        Subject Tuned(IEnumerable<NewDefault> set) => tuned.Without(names).ToSubject(
            [.. set.Select(one => one.Option)],
            [.. set.Select(one => new Parameter(one.Name, one.Value, one.Value, one.Value) { IsInteger = false })]);
        var print = Print(Tuned(moved));
        if (print?.IsSharedBy(changed.Without(names).ToSubject()) == false)
        {
            throw new InputException(
                $"the changed source does not search as the tuned build does with the values set, "
                + $"to depth {print.Depth}. "
                + $"{(doubtful is [] ? "A value may be set in a second place" : Describe(doubtful[0]))}{otherCause}");
        }

        // The equal searches speak for a value only if they would have differed without it.
        InputException.ThrowIfAny(
        [
            .. doubtful.Where(value => print?.IsSharedBy(Tuned(moved.Except([value]))) != false)
                .Select(value => $"{Describe(value)}, and no search shows that it is {value.Text} all the same"),
        ]);
        Unproved.AddRange(doubtful.Where(value => value.IsWritten)
            .Select(value => $"{Describe(value)}, though it searches with {value.Text}: correct what it prints"));
        if (print is not null)
        {
            Proved.Add(
                $"its defaults search exactly as the tuned build does with the values set, to depth {print.Depth}"
                + (print.CountsNodes ? "" : ", though it reports only moves and scores"));
        }
    }

    private string Describe(NewDefault value) => changed.Engine.Find(value.Name) is { Default: not "" } option
        ? $"'{value.Name}' has the default {option.Default}"
        : $"'{value.Name}' was not written";

    private SearchPrint? Print(Subject subject)
    {
        if (tuned.Probe(cancellation).Depth() != LimitUse.Obeys)
        {
            Unproved.Add("the engine ignores `go depth`, so its searches could not be compared");
            return null;
        }

        var print = SearchPrint.Take(subject, SearchTime, cancellation);
        if (!print.IsDeterministic)
        {
            Unproved.Add("the engine is not deterministic, so its searches could not be compared");
        }

        return print.IsDeterministic ? print : null;
    }

    /// <summary>Returns the values that only a search can now vouch for.</summary>
    private List<NewDefault> CompareOptions(List<NewDefault> moved)
    {
        var byName = moved.ToDictionary(value => value.Name, StringComparer.OrdinalIgnoreCase);
        List<string> changes = [], followers = [];
        List<NewDefault> doubtful = [], hidden = [];
        foreach (var was in tuned.Engine.Options)
        {
            var (now, value) = (changed.Engine.Find(was.Name), byName.GetValueOrDefault(was.Name));
            var isRight = now is not null && value is not null
                && (value.IsDefaultOf(now) || (value.IsScaled && Math.Abs(now.DefaultNumber - value.Value ?? 2) <= 1));
            if (value is not null && !isRight)
            {
                (now is { Default: not "" } || !value.IsWritten ? doubtful : hidden).Add(value);
            }
            else if (value is null && now is not null && now.Default != was.Default
                && (was.Type != "string" || was.DefaultNumber is not null))
            {
                changes.Add($"the default of '{was.Name}' has changed from {was.Default} to {now.Default}");
            }

            if (now is not null && (now.Min, now.Max) != (was.Min, was.Max))
            {
                // One literal was written, and it is the default. So the range is worked out from it.
                (isRight ? followers : changes).Add(isRight
                    ? $"'{was.Name}'"
                    : $"the range of '{was.Name}' has changed from {Range(was)} to {Range(now)}");
            }
        }

        InputException.ThrowIfAny(changes);
        if (hidden is not [])
        {
            Unproved.Add(
                $"the build does not show the defaults of {hidden.Count} of the {moved.Count} options that moved. "
                + "So their ranges are not proved, nor a value that these searches do not use, "
                + "such as one for the clock");
        }

        var shown = moved.Count - hidden.Count - doubtful.Count;
        Proved.Add((shown > 0 ? $"{shown} of the {moved.Count} options that moved show their tuned values, and " : "")
            + "no other default or range that it shows has changed"
            + (followers is []
                ? ""
                : $", but for the ranges that follow their own defaults: {Parameters.Remarks.Abridge(followers)}"));
        return doubtful;
    }

    private static string Range(UciOption option) => $"[{option.Min}, {option.Max}]";
}
