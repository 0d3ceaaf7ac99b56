using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Requests;

/// <summary>The way between a request for a tune or a test and its record in the store.</summary>
internal static class StoredRequest
{
    /// <summary>The sources are what its refs have been found to name.</summary>
    public static RequestRecord Record(PlayingRequest request, SourceSpec? source, SourceSpec? baseSource) => new()
    {
        Settings = { request.Written },
        IsTest = request is TestRequest,
        IsImprovement = request is ImproveRequest,
        AreSidesAlike = request is TestRequest { NewOptions: [], BaseOptions: [], Play.Games.BaseClock: null }
            && source is not null
            && source.Recipe.ToRecipe().Hash == baseSource?.Recipe.ToRecipe().Hash,
        Source = WithoutRecipe(source),
        BaseSource = WithoutRecipe(baseSource),
    };

    /// <summary>On the commits that it had, and with the budget and the priority that it was given since.</summary>
    public static PlayingRequest Read(RequestRecord record, string name)
    {
        GivenSettings Settings(Setting[] known) => GivenSettings.FromRecords(record.Settings, known);
        PlayingRequest request = record switch
        {
            { IsTest: true } => TestRequest.Read(Settings(TestKeys.All)),
            { IsImprovement: true } => ImproveRequest.Read(Settings(Keys.SubmittedImprove), name),
            _ => TuneRequest.Read(Settings(Keys.Submitted), name),
        };
        return OnCommitsOf(record, request) with { Name = name, Changes = WithLaterOrders(request.Changes, record) };
    }

    /// <summary>The changes that it was given, at first or since.</summary>
    public static Changes ChangesOf(RequestRecord record) =>
        WithLaterOrders(Changes.Read(GivenSettings.FromRecords(record.Settings, Changes.Settings)), record);

    /// <summary>The request, with each ref that the record has too staying on the record's commit.</summary>
    public static PlayingRequest OnCommitsOf(RequestRecord record, PlayingRequest request) => request with
    {
        Play = request.Play with
        {
            Engine = Pinned(request.Play.Engine, record.Source),
            Base = Pinned(request.Play.Base, record.BaseSource),
        },
    };

    private static Changes WithLaterOrders(Changes first, RequestRecord record) => first with
    {
        Budget = LaterBudget(record) ?? first.Budget,
        Priority = record.Priority > 0 ? record.Priority : first.Priority,
    };

    private static Budget? LaterBudget(RequestRecord record)
    {
        long? pairs = record.Pairs > 0 ? record.Pairs : null;
        double? hours = record.Hours > 0 ? record.Hours : null;
        return pairs is null && hours is null ? null : new Budget(pairs, hours);
    }

    private static EngineRequest? Pinned(EngineRequest? engine, SourceSpec? known) =>
        engine is SourceRequest source && known is not null && source.Names(known)
            ? source with { Commit = known.Commit }
            : engine;

    private static SourceSpec? WithoutRecipe(SourceSpec? source) =>
        source is null ? null : new SourceSpec(source) { Recipe = null, NetworkPath = "" };
}
