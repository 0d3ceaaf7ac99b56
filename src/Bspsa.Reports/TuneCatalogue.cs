using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Reports.Documents;
using Bspsa.Reports.Improving;
using Bspsa.Storage;
using Bspsa.Tunes;
using Microsoft.Extensions.Caching.Memory;

namespace Bspsa.Reports;

/// <summary>A part of the list. Each word of <c>Text</c> is in a name, method, ref, commit or subject.</summary>
/// <param name="Text">Any case will do.</param>
/// <param name="State">A state, or a verdict.</param>
/// <param name="Skip">So many of those that fit are left out.</param>
/// <param name="Count">At most.</param>
internal sealed record TuneQuery(string Text = "", string State = "", int Skip = 0, int Count = int.MaxValue);

/// <summary>The tunes in a store, for reading. One that is written here is as published. Its calls block.</summary>
internal sealed class TuneCatalogue(Database database, Func<string, TuneStatus?>? published = null) : IDisposable
{
    private const int MostKeptParameters = 50_000;

    /// <summary>What a document weighs without its parameters, in parameters.</summary>
    private const int DocumentWeight = 10;

    private static readonly TimeSpan KeptUnread = TimeSpan.FromHours(1);

    /// <summary>The documents of tunes at rest, up to so many parameters in all. It holds no optimiser.</summary>
    private MemoryCache? _atRest =
        published is null ? null : new(new MemoryCacheOptions { SizeLimit = MostKeptParameters });

    private readonly CommitTests _commitTests = new(database);

    private Charts? _lastCharted;

    /// <summary>The step that a tune's engine is at, while this process builds it.</summary>
    public Func<string, BuildStep?> BuildOf { get; init; } = _ => null;

    /// <summary>Verifications are left out: each shows in its tune's status.</summary>
    public IReadOnlyList<string> Names() => [.. TuneIndex.Read(database).Where(IsListed).Select(entry => entry.Name)];

    /// <exception cref="UnknownTuneException">No name begins so, or several do.</exception>
    public StoredTune Find(string prefix) =>
        new(database, TuneIndex.Complete(database, prefix) ?? throw Unknown(prefix));

    public TuneStatus Status(string prefix) => Read(Find(prefix), withCharts: false);

    /// <summary>With its curves and history.</summary>
    public TuneStatus Charted(string prefix)
    {
        var tune = Find(prefix);
        if (published?.Invoke(tune.Name) is { } live)
        {
            return live;
        }

        // The dashboard asks again as it scrolls, and an old tune's charts are drawn from all its pairs.
        var family = TuneIndex.ReadFamily(database, tune.Name);
        var moment = (family.Find(entry => entry.Name == tune.Name), database.Reconnections);
        if (_lastCharted is { Status.IsOver: true } last && last.Moment == moment)
        {
            return last.Status;
        }

        var status = Read(tune, withCharts: true);
        _lastCharted = new Charts(moment, status);
        return status;
    }

    /// <summary>Those under way come first, then those that are paused, and then the newest.</summary>
    public IReadOnlyList<StatusDocument> Documents(TuneQuery query)
    {
        var index = TuneIndex.Read(database);
        var families = index.ToLookup(entry => TuneSpec.HeadOf(entry.Name));
        var hosted = database.Locked(index.Select(entry => entry.Name)).Select(TuneSpec.HeadOf).ToHashSet();
        var fitting = index.Where(entry => IsListed(entry) && (query.Text == "" || Mentions(entry.Name, query.Text)));
        var first = fitting.Where(entry => hosted.Contains(entry.Name)).Select(entry => Listed(entry, families))
            .Where(tune => tune.IsUnderWay || tune.State == "paused").OrderBy(tune => !tune.IsUnderWay).ToList();
        var rest = fitting.ExceptBy(first.Select(tune => tune.Name), entry => entry.Name);

        // Only what is shown is read, unless its state decides whether it is.
        var skipped = query.State == "" ? Math.Max(0, query.Skip - first.Count) : 0;
        return
        [
            .. first.Concat(rest.Skip(skipped).Select(entry => Listed(entry, families)))
                .Where(tune => query.State is "" || query.State == tune.State
                    || query.State.Equals($"{tune.LatestVerdict}", StringComparison.OrdinalIgnoreCase))
                .Skip(query.Skip - skipped).Take(query.Count),
        ];
    }

    /// <summary>With its latest verification. <paramref name="moment"/> is shown in place of the present.</summary>
    public StatusDocument Document(string prefix, TuneStatus? moment = null)
    {
        var name = Find(prefix).Name;
        var family = TuneIndex.ReadFamily(database, name);
        var entry = family.Find(one => one.Name == name) ?? throw Unknown(name);
        var tune = Whole(entry, moment is null ? Own(entry) : StatusDocument.Of(moment), family);
        return _commitTests.Find(tune) is { } test ? tune with { CommitTest = Own(test).Match } : tune;
    }

    /// <summary>What it was asked for with. Null for one that an earlier version began.</summary>
    public RequestRecord? Request(string prefix)
    {
        var tune = Find(prefix);
        return tune.ReadCreation() is { } creation ? creation.Request : tune.ReadRequest();
    }

    /// <summary>Null unless it is part of an improvement that has been built.</summary>
    public ImproveJob? Job(string name) => ImproveJob.Read(new StoredTune(database, name), published);

    public UnknownTuneException Unknown(string name) => new(
        $"there is no tune '{name}' in {database.Location}"
        + GivenSettings.Suggest(name, Names(), "`bspsa status` lists the tunes and tests"));

    public void Dispose()
    {
        // A request that is still being answered then goes on without it.
        var cache = _atRest;
        _atRest = null;
        cache?.Dispose();
    }

    private static bool IsListed(IndexEntry entry) => !entry.Name.Contains(TuneSpec.Separator);

    private TuneStatus Read(StoredTune tune, bool withCharts) => published?.Invoke(tune.Name)
        ?? tune.ReadStatus(withCharts)
        ?? throw new InputException($"'{tune.Name}' has not been built, so it has no results; `bspsa status` says why");

    private bool Mentions(string name, string text)
    {
        var words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool Has(params string?[] facts) =>
            words.All(word => facts.Any(fact => fact?.Contains(word, StringComparison.OrdinalIgnoreCase) == true));
        try
        {
            var tune = new StoredTune(database, name);
            var spec = Has(name) ? null : tune.ReadCreation()?.Spec;
            var source = spec?.Program?.Source ?? (spec is null ? tune.ReadRequest()?.Source : null);
            return Has(name, spec?.MethodName, source?.Ref, source?.Commit, source?.Subject);
        }
        catch (StoreException damage) when (!damage.IsOutage)
        {
            return Has(name);
        }
    }

    /// <summary>A damaged tune is listed as failed, so that it does not hide the others.</summary>
    private StatusDocument Listed(IndexEntry entry, ILookup<string, IndexEntry> families)
    {
        try
        {
            return Whole(entry, Own(entry), families[entry.Name]);
        }
        catch (Exception damage) when (damage is StoreException { IsOutage: false } or UnknownTuneException)
        {
            return StatusDocument.Unreadable(entry.Name, damage.Message);
        }
    }

    private StatusDocument Whole(IndexEntry entry, StatusDocument own, IEnumerable<IndexEntry> others)
    {
        var family = others.Where(other => TuneSpec.HeadOf(other.Name) == entry.Name).ToList();
        var verification = family.Where(other => !IsListed(other) && !JobTest.IsOne(other.Name))
            .MaxBy(other => other.LastPosition);
        var match = verification is null ? null : Own(verification).Match;
        var doubts = match?.Warnings.Select(doubt => $"in its verification, {doubt}") ?? [];
        var whole = own with { Created = entry.Created, Verification = match, Warnings = [.. own.Warnings, .. doubts] };

        // Every improvement has hours, so most tunes cost no further read.
        if (own is not { Hours: not null, Parameters: not [] } || Job(entry.Name) is not { } job)
        {
            return whole;
        }

        StatusDocument? StatusOf(string name) => family.Find(one => one.Name == name) is { } step ? Own(step) : null;
        return JobStatus.Of(job, whole, StatusOf);
    }

    private StatusDocument Own(IndexEntry entry)
    {
        var tune = new StoredTune(database, entry.Name);
        var moment = (entry, database.Reconnections);
        if (published?.Invoke(entry.Name) is { } live)
        {
            return StatusDocument.Of(live);
        }

        if (_atRest?.Get<StatusDocument>(moment) is { } kept)
        {
            return kept;
        }

        if (tune.ReadStatus() is not { } status)
        {
            return StatusDocument.Of(
                tune.Name, tune.ReadRequest() ?? throw Unknown(tune.Name), database.IsLocked(tune.Name));
        }

        var document = StatusDocument.Of(status);
        if (status.IsPlaying && BuildOf(entry.Name) is { } step)
        {
            return document.Building(step);
        }

        // One that wants games may get a writer, or lose it, with no event to show for it.
        if (!status.IsPlaying)
        {
            var size = DocumentWeight + status.Spec.Parameters.Count;
            _atRest?.Set(moment, document, new MemoryCacheEntryOptions { Size = size, SlidingExpiration = KeptUnread });
        }

        return document;
    }

    private sealed record Charts((IndexEntry?, int) Moment, TuneStatus Status);
}
