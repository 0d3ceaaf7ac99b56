using Bspsa.Core.Calibrating;
using Bspsa.Core.Experiments;

namespace Bspsa.Protocol;

internal sealed partial class TuneConcluded
{
    public static TuneConcluded Of(long pairs, Findings findings, IEnumerable<PathPoint> path)
    {
        var outcome = new TuneConcluded
        {
            Pairs = pairs,
            Parameters = { findings.Parameters.Select(RecordOf) },
            Gain = { Numbers(findings.Gain) },
            BestGuess = { findings.BestGuess },
            Path = { path },
            IsWhole = true,
        };
        outcome.Couplings.AddRange(findings.Couplings.Select(
            one => new CouplingRecord { First = one.First, Second = one.Second, Rho = one.Rho }));
        Optional.Set(findings.Tau, tau => outcome.Tau = tau);
        Optional.Set(findings.Forecast?.Doubled, gain => outcome.GainIfDoubled = gain);
        return outcome;
    }

    public static TuneConcluded Of(long pairs, IEnumerable<ParameterCalibration> calibration) => new()
    {
        Pairs = pairs,
        Calibration =
        {
            calibration.Select(one => new CalibrationRecord
            {
                Elo100 = { Numbers(one.Elo100) },
                DeltaTheta = { Numbers(one.DeltaTheta) },
                IsConclusive = one.IsConclusive,
                Suggested = ParameterSpec.Of(one.Suggested),
            }),
        },
        IsWhole = true,
    };

    /// <summary>Null for a calibration.</summary>
    public Findings? ToFindings() => Parameters is [] ? null : new(
        [.. Parameters.Select(FindingOf)], HasTau ? Tau : null, EstimateOf(Gain))
    {
        Couplings = [.. Couplings.Select(one => new Coupling(one.First, one.Second, one.Rho))],
        BestGuess = [.. BestGuess],
        Forecast = HasGainIfDoubled ? new Forecast(0, GainIfDoubled) : null,
    };

    /// <summary>Null for a tune.</summary>
    public IReadOnlyList<ParameterCalibration>? ToCalibration() => Calibration is [] ? null :
    [
        .. Calibration.Select(one => new ParameterCalibration(
            EstimateOf(one.Elo100)!.Value,
            EstimateOf(one.DeltaTheta)!.Value,
            one.IsConclusive,
            one.Suggested.ToParameter())),
    ];

    private static FindingRecord RecordOf(ParameterFinding finding)
    {
        var record = new FindingRecord
        {
            Value = finding.Value,
            Optimum = { Numbers(finding.Optimum) },
            Elo = { Numbers(finding.Elo) },
            Curve = { finding.Curve.SelectMany(point => Numbers(point.Elo).Prepend(point.Value)) },
        };
        Optional.Set(finding.Sd, sd => record.Sd = sd);
        Optional.Set(finding.Influence, influence => record.Influence = (int)influence);
        return record;
    }

    private static ParameterFinding FindingOf(FindingRecord one) => new(
        one.Value,
        one.HasSd ? one.Sd : null,
        EstimateOf(one.Optimum),
        EstimateOf(one.Elo),
        one.HasInfluence ? (Influence)one.Influence : null)
    {
        Curve = [.. one.Curve.Chunk(4).Select(point => new CurvePoint(point[0], new(point[1], point[2], point[3])))],
    };

    private static double[] Numbers(Estimate? estimate) =>
        estimate is var (value, low, high) ? [value, low, high] : [];

    private static Estimate? EstimateOf(IList<double> numbers) =>
        numbers is [var value, var low, var high] ? new Estimate(value, low, high) : null;
}
