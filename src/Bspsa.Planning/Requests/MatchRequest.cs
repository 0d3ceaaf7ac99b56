using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Requests;

/// <summary>One side's values: the starts in a parameter file, and then each NAME=VALUE.</summary>
internal sealed record SideValues(string? File, IReadOnlyList<Given> Assignments);

/// <summary>A request to play two fixed sets of values against each other.</summary>
internal sealed record MatchRequest(Changes Changes, PlayRequest Play, SideValues Plus, SideValues Minus)
    : PlayingRequest("match", Changes, Play)
{
    public static MatchRequest Read(GivenSettings settings)
    {
        var changes = Changes.Read(settings);
        var given = PlayRequest.Read(settings);

        // An engine has defaults of its own. A judge takes them from the parameter file.
        var play = given.Judge is null ? given with { Parameters = ParameterRequest.None } : given;
        var plus = new SideValues(settings.Path(MatchKeys.PlusParams), settings.All(MatchKeys.Plus));
        var minus = new SideValues(settings.Path(MatchKeys.MinusParams), settings.All(MatchKeys.Minus));
        return new MatchRequest(changes, play, plus, minus) { Mistakes = settings.Problems.Found };
    }
}
