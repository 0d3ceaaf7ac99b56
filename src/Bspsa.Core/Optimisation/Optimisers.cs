using Bspsa.Core.Adaptive;
using Bspsa.Core.Experiments;

namespace Bspsa.Core.Optimisation;

/// <summary>Checks settings and makes the optimiser that they name.</summary>
internal static class Optimisers
{
    /// <summary>The most parameters for a full covariance, which then takes 100 MB.</summary>
    public const int FullCovarianceLimit = 5000;

    /// <exception cref="InputException">There are <see cref="Problems"/>.</exception>
    public static IOptimiser Create(OptimiserSettings settings)
    {
        InputException.ThrowIfAny(Problems(settings));
        if (settings.Parameters.Any(parameter => parameter.IsChoice))
        {
            return new ChoiceOptimiser(settings);
        }

        return settings.Method switch
        {
            Method.Spsa => new SpsaOptimiser(settings),
            Method.Adaptive => new AdaptiveOptimiser(settings),
            _ => new BspsaOptimiser(settings),
        };
    }

    /// <summary>Every reason to refuse these settings, a sentence each.</summary>
    public static IReadOnlyList<string> Problems(OptimiserSettings settings)
    {
        List<string> problems = [.. ParameterRules.Problems(settings.Parameters)];
        if (!Enum.IsDefined(settings.Method))
        {
            problems.Add($"There is no method {settings.Method}: use adaptive, bspsa, bspsas or spsa.");
        }

        if (settings.Pairs < 1)
        {
            problems.Add($"The budget is {settings.Pairs} pairs: give at least 1.");
        }

        if (settings.PairsPerDuel < 1)
        {
            problems.Add($"A duel is held for {settings.PairsPerDuel} pairs: give at least 1.");
        }

        if (settings.Tau is { } tau && !ParameterRules.IsUsableSize(tau))
        {
            problems.Add($"tau is {tau}: give {ParameterRules.UsableSize}, or leave it out to have it estimated.");
        }

        if (settings.Method == Method.Bspsa && settings.Parameters.Count > FullCovarianceLimit)
        {
            problems.Add(
                $"bspsa keeps a full covariance, so it takes at most {FullCovarianceLimit} parameters, not " +
                $"{settings.Parameters.Count}: use bspsas or adaptive.");
        }

        return problems;
    }
}
