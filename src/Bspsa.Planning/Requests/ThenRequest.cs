using Bspsa.Core.Statistics;
using Bspsa.Matches.Games;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Planning.Requests;

/// <summary>A request to play a passed test again at its <c>--then</c> clock, as <c>NAME-at-CLOCK</c>.</summary>
internal sealed record ThenRequest(TuneStatus First, Changes Changes) : Request(NameOf(First.Spec), Changes)
{
    private const string Joint = "-at-";

    /// <summary>The same test, on openings that the first has not used.</summary>
    public TuneSpec Spec => new(First.Spec)
    {
        Name = Name,
        Games = First.Spec.Games.With(new SearchLimit(TimeControl.Parse(First.Spec.ThenClock))),
        OpeningsUsed = First.Spec.OpeningsUsed + First.PairsDone,
        ThenClock = "",
        PgnPath = "",
    };

    /// <summary>Null unless the test has passed, and has asked for another.</summary>
    public static ThenRequest? After(TuneStatus test, Changes changes)
    {
        var own = new Changes { Concurrency = changes.Concurrency, AcceptsChangedFiles = changes.AcceptsChangedFiles };
        return test is { IsFinished: true, Spec.ThenClock: not "", Match: { } match } && match.Verdict.IsPass()
            ? new ThenRequest(test, own)
            : null;
    }

    /// <summary>The name of the test that one of this name would follow, or null.</summary>
    public static string? FirstOf(string name) =>
        name.LastIndexOf(Joint, StringComparison.Ordinal) is > 0 and var end ? name[..end] : null;

    private static string NameOf(TuneSpec first) => $"{first.Name}{Joint}{first.ThenClock.Replace('/', '-')}";
}
