using Bspsa.Chess.Openings;
using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Requests;

/// <summary>Who plays the pairs, and how. It has a judge or an engine, or else it is incomplete.</summary>
internal sealed record PlayRequest
{
    public Given? Judge { get; init; }

    public EngineRequest? Engine { get; init; }

    /// <summary>The engine to beat, in a test.</summary>
    public EngineRequest? Base { get; init; }

    public ParameterRequest Parameters { get; init; } = ParameterRequest.None;

    public GameRequest Games { get; init; } = new();

    /// <summary>UCI options for both sides, each as NAME=VALUE. Only the engine can judge them.</summary>
    public IReadOnlyList<Given> Options { get; init; } = [];

    public string? BookPath { get; init; }

    /// <summary>0 to play each opening whole.</summary>
    public int Plies { get; init; }

    public ulong? Seed { get; init; }

    public static PlayRequest Read(GivenSettings settings)
    {
        var seed = settings.Whole(Keys.Seed, 0UL, ulong.MaxValue);
        if (settings.One(Keys.Judge) is { } judge)
        {
            settings.Refuse(Keys.ForEnginesOnly, "is for engines, and means nothing to a judge; leave it out");
            return new PlayRequest { Judge = judge, Parameters = ParameterRequest.Read(settings), Seed = seed };
        }

        if (!settings.Has(Keys.Book))
        {
            settings.Refuse([Keys.Plies], "cuts the openings of a book; give --book FILE too");
        }

        return new PlayRequest
        {
            Games = GameRequest.Read(settings),
            BookPath = settings.Path(Keys.Book),
            Plies = settings.Whole(Keys.Plies, 1, new BookLimits().PliesPerGame) ?? 0,
            Engine = EngineRequest.Read(settings),
            Parameters = ParameterRequest.Read(settings),
            Options = settings.All(Keys.Option),
            Seed = seed,
        };
    }
}
