using Bspsa.Builds.Applying;
using Bspsa.Planning.Proving;
using Bspsa.Protocol;

namespace Bspsa.Planning.Requests;

/// <summary>A request to write an improvement's values into its commit, and to test that against the commit.</summary>
/// <param name="Name">What the test is stored under.</param>
/// <param name="Changes">For this run of it.</param>
/// <param name="Tune">The improvement's.</param>
/// <param name="Round">From 1.</param>
internal sealed record CandidateRequest(string Name, Changes Changes, TuneSpec Tune, int Round) : Request(Name, Changes)
{
    public required IReadOnlyList<NewValue> Options { get; init; }

    public required TunedNumbers? Numbers { get; init; }

    /// <summary>What the tune credits each parameter with, if it does.</summary>
    public required IReadOnlyDictionary<string, double> Elos { get; init; }

    /// <summary>For this test and the one at the longer clock.</summary>
    public required double SecondsLeft { get; init; }

    /// <summary>How fast the test can be expected to go.</summary>
    public required double PairsPerSecond { get; init; }

    /// <summary>By the tune, and by earlier tests.</summary>
    public required long OpeningsUsed { get; init; }
}

/// <summary>A request to play the two sides of a test that has passed at a longer clock.</summary>
internal sealed record LongerTestRequest(string Name, Changes Changes, TuneSpec Test, long PairsPlayed, double Seconds)
    : Request(Name, Changes);
