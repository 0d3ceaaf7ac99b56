using Bspsa.Core;
using Bspsa.Matches.Games;
using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Requests;

/// <summary>A request to check an engine's parameters. It is planned as a tune is, and plays no game.</summary>
internal sealed record CheckRequest(Changes Changes, PlayRequest Play) : PlayingRequest("", Changes, Play)
{
    private static readonly SearchLimit UsualLimit = new(TimeControl.Parse("10+0.1"));

    public static CheckRequest Read(GivenSettings settings)
    {
        if (settings.One(Keys.Judge) is { } judge)
        {
            throw new InputException($"{judge.Where}: only a UCI engine can be checked; give --engine PATH");
        }

        var changes = Changes.Read(settings) with { Budget = new Budget(Pairs: 1) };
        var given = PlayRequest.Read(settings);
        var play = given with { Games = given.Games with { Limit = given.Games.Limit ?? UsualLimit } };
        return new CheckRequest(changes, play) { Mistakes = settings.Problems.Found };
    }
}
