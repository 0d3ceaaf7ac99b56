using Bspsa.Planning.Parameters;
using Google.Protobuf;

namespace Bspsa.Planning.Specs;

/// <summary>The part of a spec that differs between a tune, a calibration, a test and a match.</summary>
/// <param name="Kind">The spec of an optimiser, a calibration or a comparison. Null if no game is to be played.</param>
internal sealed record Experiment(IMessage? Kind)
{
    public ChosenParameters Parameters { get; init; } = ChosenParameters.None;

    public SideOptions Options { get; init; } = new();

    /// <summary>For the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
