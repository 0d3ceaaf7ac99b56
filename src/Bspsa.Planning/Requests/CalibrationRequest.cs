using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Requests;

/// <summary>A request to measure how much each parameter matters.</summary>
internal sealed record CalibrationRequest(string Name, Changes Changes, PlayRequest Play)
    : PlayingRequest(Name, Changes, Play)
{
    public const long DefaultPairs = 500;

    public static CalibrationRequest Read(GivenSettings settings, string name)
    {
        var given = Changes.Read(settings);
        var changes = given with { Budget = given.Budget ?? new Budget(DefaultPairs) };
        return new CalibrationRequest(name, changes, PlayRequest.Read(settings)) { Mistakes = settings.Problems.Found };
    }
}
