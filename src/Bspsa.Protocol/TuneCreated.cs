namespace Bspsa.Protocol;

internal sealed partial class TuneCreated
{
    public const int PresentFormat = 4;

    /// <summary>A new tune gets an id that no other has, so that no worker mistakes it for one of its name.</summary>
    public static TuneCreated Of(TuneSpec spec, string? storedId) =>
        new() { Id = storedId ?? Guid.NewGuid().ToString("N"), Spec = spec, Format = PresentFormat };
}
