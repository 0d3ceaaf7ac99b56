using Bspsa.Protocol;
using Bspsa.Reports.Documents;
using Bspsa.Tunes;

namespace Bspsa.Reports.Improving;

/// <summary>An improvement's test, which is stored as <c>NAME@PAIRS:test</c> or <c>NAME@PAIRS:long</c>.</summary>
/// <param name="Name">The pairs in it are those that the tune had played.</param>
/// <param name="Status">Null until its engines have been built.</param>
/// <param name="Request">How far that has come, if it has begun.</param>
internal sealed record JobTest(string Name, TuneStatus? Status = null, RequestRecord? Request = null)
{
    private const string TestEnding = ":test";
    private const string LongerEnding = ":long";

    public bool IsFinished => Status is { IsFinished: true };

    public bool IsHalted => !IsFinished && (Status?.Phase ?? Request?.Phase?.Phase ?? Phase.Active) != Phase.Active;

    public MatchDocument? Match => Status is null ? null : MatchDocument.Of(Status);

    public double SecondsSpent => Status is null ? 0 : Status.SecondsSpent + Status.Spec.Candidate.PreparingSeconds;

    public static string NameOf(TuneStatus tune, bool isLonger) =>
        $"{tune.Spec.Name}{TuneSpec.Separator}{tune.PairsDone}{(isLonger ? LongerEnding : TestEnding)}";

    public static bool IsOne(string name) => Ends(name, TestEnding) || IsLonger(name);

    public static bool IsLonger(string name) => Ends(name, LongerEnding);

    private static bool Ends(string name, string ending) =>
        name.Contains(TuneSpec.Separator) && name.EndsWith(ending, StringComparison.Ordinal);
}
