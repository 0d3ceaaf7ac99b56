using Bspsa.Core.Experiments;

namespace Bspsa.Protocol;

internal sealed partial class TuneConcluded
{
    public static TuneConcluded Of(long pairs, Findings findings)
    {
        var outcome = new TuneConcluded
        {
            Pairs = pairs,
            Parameters = { findings.Parameters.Select(RecordOf) },
            Gain = { Numbers(findings.Gain) },
        };
        outcome.Couplings.AddRange(findings.Couplings.Select(
            one => new CouplingRecord { First = one.First, Second = one.Second, Rho = one.Rho }));
        Optional.Set(findings.Tau, tau => outcome.Tau = tau);
        Optional.Set(findings.Forecast?.Doubled, gain => outcome.GainIfDoubled = gain);
        return outcome;
    }

    /// <summary>The curves are only drawn, so they are taken from what the method finds now.</summary>
    public Findings ToFindings(Findings now) => new(
        [
            .. Parameters.Zip(now.Parameters, (one, present) => new ParameterFinding(
                one.Value,
                one.HasSd ? one.Sd : null,
                EstimateOf(one.Optimum),
                EstimateOf(one.Elo),
                one.HasInfluence ? (Influence)one.Influence : null)
            {
                Curve = present.Curve,
            }),
        ],
        HasTau ? Tau : null,
        EstimateOf(Gain))
    {
        Couplings = [.. Couplings.Select(one => new Coupling(one.First, one.Second, one.Rho))],
        Forecast = HasGainIfDoubled ? new Forecast(0, GainIfDoubled) : null,
    };

    private static FindingRecord RecordOf(ParameterFinding finding)
    {
        var record = new FindingRecord
        {
            Value = finding.Value,
            Optimum = { Numbers(finding.Optimum) },
            Elo = { Numbers(finding.Elo) },
        };
        Optional.Set(finding.Sd, sd => record.Sd = sd);
        Optional.Set(finding.Influence, influence => record.Influence = (int)influence);
        return record;
    }

    private static double[] Numbers(Estimate? estimate) =>
        estimate is var (value, low, high) ? [value, low, high] : [];

    private static Estimate? EstimateOf(IList<double> numbers) =>
        numbers is [var value, var low, var high] ? new Estimate(value, low, high) : null;
}
