using Bspsa.Builds.Applying;
using Bspsa.Builds.Building;
using Bspsa.Matches;
using Bspsa.Matches.Checking;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>What a rehearsal showed of a build that has the sanitizers.</summary>
/// <param name="Places">Where it misused memory, each as FILE:LINE.</param>
/// <param name="Fault">If it failed as well.</param>
internal sealed record SanitizedRun(IReadOnlyList<string> Places, Fault? Fault)
{
    /// <summary>Only C and C++ let a program read out of bounds in silence.</summary>
    public static bool IsFor(IEnumerable<ParameterSpec> parameters) =>
        parameters.SelectMany(parameter => parameter.ToSites()).Any(site => Dialect.Of(site.Path) == Dialect.C);

    /// <summary>Blocks.</summary>
    public static SanitizedRun Of(BuiltSide side, Subject subject, Rehearsal rehearsal, CancellationToken cancellation)
    {
        var log = $"{side.File}.sanitizers";
        File.Delete(log);
        var outcome = rehearsal.Play(subject, Sanitizers.Logging(side.Launch, log), expected: null, cancellation);
        return new SanitizedRun(Sanitizers.Places(log), outcome.Fault);
    }

    /// <summary>
    /// What the engine does here that it did not with its start values, as "it …" would go on. Or null.
    /// </summary>
    public string? WorseThan(IReadOnlyList<string> placesAtStart) => Places.Except(placesAtStart).ToList() switch
    {
        [] => Fault?.Summary,
        var places => $"reads or writes out of bounds at {string.Join(", ", places)}",
    };
}
