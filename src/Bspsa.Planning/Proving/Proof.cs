using Bspsa.Core;
using Bspsa.Matches.Checking;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;

namespace Bspsa.Planning.Proving;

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
        var moved = values.Where(HasMoved).ToList();
        var options = new OptionComparison(tuned.Engine, changed.Engine, moved);
        InputException.ThrowIfAny(options.Mistakes);
        if (values is not [])
        {
            Proved.Add(options.Proved);
        }

        if (options.Unproved is { } unproved)
        {
            Unproved.Add(unproved);
        }

        Unproved.AddRange(options.Cut);
        var names = values.Select(value => value.Name).ToList();
        var print = Print(TunedWith(moved, names));
        if (print?.IsSharedBy(changed.Without(names).ToSubject()) == false)
        {
            var cause = options.Doubtful is [var first, ..] ? Describe(first) : "A value may be set in a second place";
            throw new InputException(
                "the changed source does not search as the tuned build does with the values set, "
                + $"to depth {print.Depth}. {cause}{otherCause}");
        }

        // The equal searches speak for a value only if they would have differed without it.
        var unseen = options.Doubtful
            .Where(value => print?.IsSharedBy(TunedWith(moved.Except([value]), names)) != false);
        var doubts = unseen.Select(
            value => $"{Describe(value)}, and no search shows that it is {value.Text} all the same");
        InputException.ThrowIfAny([.. doubts]);
        foreach (var value in options.Doubtful.Where(value => value.IsWritten))
        {
            Unproved.Add($"{Describe(value)}, though it searches with {value.Text}: correct what it prints");
        }

        if (print is not null)
        {
            var reservation = print.CountsNodes ? "" : ", though it reports only moves and scores";
            Proved.Add(
                "its defaults search exactly as the tuned build does with the values set, "
                + $"to depth {print.Depth}{reservation}");
        }
    }

    private bool HasMoved(NewDefault value) =>
        tuned.Engine.Find(value.Name) is not { } option || !value.IsDefaultOf(option);

    /// <summary>The tuned build with these values set, and with the other names left at their defaults.</summary>
    private Subject TunedWith(IEnumerable<NewDefault> set, List<string> names) => tuned.Without(names).ToSubject(
        [.. set.Select(one => one.Option)],
        [.. set.Select(one => new Parameter(one.Name, one.Value, one.Value, one.Value) { IsInteger = false })]);

    private string Describe(NewDefault value) => changed.Engine.Find(value.Name) is { Default: not "" } option
        ? $"'{value.Name}' has the default {option.Default}"
        : $"'{value.Name}' was not written";

    /// <summary>Null if its searches cannot be compared.</summary>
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
            return null;
        }

        return print;
    }
}
