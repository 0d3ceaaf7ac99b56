namespace Bspsa.Protocol;

internal sealed partial class Job
{
    public TimeSpan Timeout => TimeSpan.FromSeconds(TimeoutSeconds);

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
        Judge = spec.Games is null ? Path.GetFileName(spec.Program.MainFile) : "",
    };
}
