namespace Bspsa.Protocol;

internal sealed partial class Job
{
    public TimeSpan Timeout => TimeSpan.FromSeconds(TimeoutSeconds);

    /// <summary>Each side of a duel is then a build of its own.</summary>
    public bool HasNumbers => Parameters.Any(parameter => parameter.IsNumber);

    public static Job Of(TuneSpec spec) => new()
    {
        Name = spec.Name,
        Parameters = { spec.Parameters },
        Held = { spec.Held },
        Games = spec.Games,
        TimeoutSeconds = spec.TimeoutSeconds,
        WantsPgn = spec.PgnPath.Length > 0,
        Profile = spec.Profile,
        Recipe = spec.Program.Source?.Recipe,
        BaseProfile = spec.BaseProfile,
        BaseRecipe = spec.BaseProgram?.Source?.Recipe,
        BuildsClean = spec.Numbers?.BuildsClean == true,
        PairsPerDuel = spec.PairsPerDuel,
        Judge = spec.Games is null ? Path.GetFileName(spec.Program.MainFile) : "",
    };
}
