using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;
using Bspsa.Core.Optimisation;
using Bspsa.Simulation;

namespace Bspsa.Core.Tests;

public sealed class RefusalTests
{
    private static readonly Parameter Good = new("a", 5, 0, 10);
    private static readonly OptimiserSettings Tune = new([Good], Method.Bspsa, 100, 1);
    private static readonly SimulationSettings Simulation = new("few", Method.Spsa) { Runs = 4, Pairs = 10 };

    // Each case is named by what its message must say.
    private static readonly Dictionary<string, Action> Cases = new()
    {
        ["no parameters"] = Creating(Tune with { Parameters = [] }),
        ["'a' is listed 2 times"] = Creating(Tune with { Parameters = [Good, Good] }),
        ["has no name"] = Creating(Good with { Name = " " }),
        ["starts at 11"] = Creating(Good with { Start = 11 }),
        ["start NaN"] = Creating(Good with { Start = double.NaN }),
        ["max Infinity"] = Creating(Good with { Max = double.PositiveInfinity }),
        ["a max above the min"] = Creating(Good with { Min = 5, Max = 5 }),
        ["make it a float"] = Creating(Good with { Min = 4.5, Max = 5.5 }),
        ["c_end 0"] = Creating(Good with { CEnd = 0 }),
        ["sigma -1"] = Creating(Good with { Sigma = -1 }),
        ["0 pairs"] = Creating(Tune with { Pairs = 0 }),
        ["tau is 0"] = Creating(Tune with { Tau = 0 }),
        ["at most 5000 parameters"] = Creating(
            Tune with { Parameters = [.. Enumerable.Range(0, 5001).Select(i => Good with { Name = $"p{i}" })] }),
        ["-1 pairs"] = () => _ = new Calibration([Good], -1, 1),
        ["no landscape 'alps'"] = Simulating(Simulation with { Landscape = "alps" }),
        ["runs is 0"] = Simulating(Simulation with { Runs = 0 }),
        ["dimensions is -2"] = Simulating(Simulation with { Dimensions = -2 }),
        ["in-flight is 0"] = Simulating(Simulation with { InFlight = 0 }),
        ["c-end is -1"] = Simulating(Simulation with { CEnd = -1 }),
        ["shift is NaN"] = Simulating(Simulation with { Shift = double.NaN }),
        ["tau is -1"] = Simulating(Simulation with { Tau = -1 }),
    };

    public static TheoryData<string> Causes => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void Bad_settings_get_one_message_that_names_the_cause(string cause) =>
        Assert.Contains(cause, Assert.Single(Assert.Throws<InputException>(Cases[cause]).Problems));

    private static Action Creating(Parameter parameter) => Creating(Tune with { Parameters = [parameter] });

    private static Action Creating(OptimiserSettings settings) => () => Optimisers.Create(settings);

    private static Action Simulating(SimulationSettings settings) => () => Tunes.Simulate(settings);
}
