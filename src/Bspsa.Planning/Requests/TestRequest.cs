using Bspsa.Core.Statistics;
using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Requests;

/// <summary>A request to play one build against another. With no name, <see cref="TestName"/> gives it one.</summary>
internal sealed record TestRequest(string Name, Changes Changes, PlayRequest Play) : PlayingRequest(Name, Changes, Play)
{
    public const string HowToNameSides =
        "say what to test: give --engine NEW --base OLD, or --repo DIR|URL --ref NEW [--base-ref OLD]";

    /// <summary>These may change while a test stays the same.</summary>
    public static readonly Setting[] Adjustable = [Keys.Name, Keys.BuildTimeout, .. Changes.Settings];

    /// <summary>Null to play the whole budget.</summary>
    public SprtBounds? Sprt { get; init; }

    public IReadOnlyList<Given> NewOptions { get; init; } = [];

    public IReadOnlyList<Given> BaseOptions { get; init; } = [];

    public static bool OnlyAdjusts(GivenSettings settings) => !TestKeys.All.Except(Adjustable).Any(settings.Has);

    public static TestRequest Read(GivenSettings settings)
    {
        var name = settings.Has(Keys.Name) ? TuneName.Read(settings) : "";
        var changes = Changes.Read(settings);
        var sprt = SequentialTest.Read(settings);
        var play = PlayRequest.Read(settings);
        if (play.Engine is not null && TestKeys.Sides.Any(settings.Has))
        {
            play = play with { Base = EngineRequest.Read(settings, EngineKeys.OfBase(settings)) };
        }
        else if (play.Engine is SourceRequest branch)
        {
            var other = (SourceRequest)EngineRequest.Read(settings, EngineKeys.OfBase(settings))!;
            play = play with { Base = other with { ForkOf = branch.RefName } };
        }

        if (play.Games.BaseClock is not null)
        {
            settings.Refuse([TestKeys.Then], "gives both sides one clock, so it cannot go with base-tc");
        }

        if (play.Games.BaseClock is not null && !settings.Has(Keys.Tc))
        {
            settings.Refuse([TestKeys.BaseTc], "needs --tc, for the new engine");
        }

        var isBare = OnlyAdjusts(settings);
        if (changes.Budget is null && !isBare)
        {
            sprt ??= SequentialTest.UsualBounds;
            changes = changes with { Budget = new Budget(SequentialTest.MostPairs) };
        }

        return new TestRequest(name, changes, play)
        {
            Sprt = sprt,
            NewOptions = settings.All(TestKeys.NewOption),
            BaseOptions = settings.All(TestKeys.BaseOption),
            IsBare = isBare,
            Written = settings.ToRecords(TestKeys.All),
            Mistakes = settings.Problems.Found,
        };
    }

    /// <exception cref="Core.InputException">It does not name both.</exception>
    public (EngineRequest New, EngineRequest Base) RequireSides()
    {
        if (Play is not { Engine: { } engine, Base: { } other })
        {
            throw new Problems([.. Mistakes, HowToNameSides]).ToException();
        }

        return (engine, other);
    }
}
