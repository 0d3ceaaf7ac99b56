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
        Judge = spec.Games is null ? Path.GetFileName(spec.Program.MainFile) : "",
    };
}
