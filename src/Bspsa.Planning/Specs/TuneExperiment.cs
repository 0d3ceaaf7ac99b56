using Bspsa.Planning.Parameters;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Google.Protobuf;

namespace Bspsa.Planning.Specs;

/// <summary>The experiments that vary parameters: a tune, a calibration and a check.</summary>
internal static class TuneExperiment
{
    public static Experiment Of(TuneRequest request, Lineup players, TuneSpec? stored, Problems problems)
    {
        var experiment = Of(kind: null, request, players, stored, problems);
        var hasSigma = experiment.Parameters.Tuned.Any(parameter => parameter.HasSigma)
            || players.Numbers?.Kept.Any(row => row.Sigma is not null) == true;
        var optimiser = new OptimiserSpec
        {
            Method = request.Method ?? (hasSigma ? "bspsa" : "adaptive"),
            Edition = stored?.Optimiser?.Edition ?? 0,
        };
        Optional.Set(request.Tau, tau => optimiser.Tau = tau);
        return experiment with { Kind = optimiser };
    }

    public static Experiment Of(
        IMessage? kind, PlayingRequest request, Lineup players, TuneSpec? stored, Problems problems)
    {
        if (players.Engine is not { } engine)
        {
            return new Experiment(kind) { Parameters = ParameterChoice.ForJudge(players.Rows, problems) };
        }

        var options = new EngineOptions(engine.Declaration, problems)
            .Read([.. engine.NetworkOption(problems), .. request.Play.Options]);
        var patterns = request.Play.Parameters.Patterns;
        var hasOnlyNumbers = players is { Numbers: not null, Rows: null } && patterns is [];
        var parameters = hasOnlyNumbers
            ? ChosenParameters.None
            : new ParameterChoice(engine.Declaration, options, problems).Choose(players.Rows, patterns, stored);

        // A held parameter is an option for both sides.
        var shared = new Dictionary<string, string>(options);
        foreach (var held in parameters.Held.Select(one => one.Parameter))
        {
            shared[held.Name] = held.ToOption().Text(held.Start);
        }

        return new Experiment(kind) { Parameters = parameters, Options = new SideOptions { Shared = shared } };
    }
}
