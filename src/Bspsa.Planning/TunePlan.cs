using Bspsa.Chess.Openings;
using Bspsa.Formats;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>A spec, with the book and the engine that it was checked against.</summary>
internal sealed record TunePlan(TuneSpec Spec, OpeningBook? Book, EngineDeclaration? Engine)
{
    /// <summary>In plies. The longest lines of opening books are about half of this.</summary>
    private const int LongestOpening = 40;

    /// <summary>For a new tune that goes on from another.</summary>
    public InheritanceRecord? Inheritance { get; init; }

    /// <summary>For a new tune or test, so that another can be made like it.</summary>
    public TuneRequest? Request { get; init; }

    /// <summary>Null for a judge.</summary>
    public IOpenings? Openings =>
        Spec.Games is null ? null : Book ?? (IOpenings)new GeneratedOpenings(Spec.Games.Chess960);

    public int DefaultConcurrency => Slots.Fitting(Engine?.ThreadsWith(Spec.Games.Options) ?? 1);

    /// <summary>A stored spec, with its engine and its book as they are now.</summary>
    public static TunePlan Reopen(TuneSpec stored, Action<string> onStep, CancellationToken cancellation)
    {
        var spec = stored.Clone();
        if (spec.Games is null)
        {
            return new TunePlan(spec, null, null);
        }

        using var held = Job.Of(spec).HoldBuilds();
        spec.Program = EngineChoice.Reopen(spec.Program, onStep, cancellation);
        var engine = EngineProbe.Declaration(spec.Program.ToLaunch(), spec.Timeout, cancellation);
        EngineOptions.Recheck(engine, spec, spec.Name);
        OptionFiles.Record(engine, spec.Program, spec.Games, spec.Games.PlusOptions);
        if (spec.IsTest)
        {
            spec.BaseProgram = EngineChoice.Reopen(spec.BaseProgram, onStep, cancellation);
            var other = EngineProbe.Declaration(spec.BaseProgram.ToLaunch(), spec.Timeout, cancellation);
            OptionFiles.Record(other, spec.BaseProgram, spec.Games, spec.Games.MinusOptions);
        }

        spec.Profile = OptionFiles.Changed(stored.Program, spec.Program).Any() ? null : spec.Profile;
        var book = spec.Book is null ? null : BookFile.Load(spec.Book.Path, spec.Book.Plies);
        spec.Book?.Fingerprint = book!.Fingerprint;
        return new TunePlan(spec, book, engine);
    }

    /// <summary>What is allowed, but perhaps not meant.</summary>
    public IEnumerable<string> Notes()
    {
        foreach (var note in Spec.Notes)
        {
            yield return note;
        }

        if (Book is { SkippedCount: > 0, Skipped: [var first, ..] })
        {
            yield return $"{Spec.Book.Path}: skipped {Book.SkippedCount} illegal or finished openings of "
                + $"{Book.SkippedCount + Book.Count}; the first is at line {first.Line}: {first.Reason}";
        }

        if (Book is not null && Spec.Book.Plies == 0 && Book.Plies / Book.Count > LongestOpening)
        {
            yield return $"{Spec.Book.Path} seems to hold whole games, of {Book.Plies / Book.Count} plies on average, "
                + "and each is played on from its last move; --plies 16 uses only their openings";
        }

        if (Book is not null && Spec.Comparison is not null && Spec.OpeningsUsed + Spec.Pairs > Book.Count)
        {
            yield return $"the book has {Book.Count} openings, so some may be played again" + (Spec.Games.Limit.IsTimed
                ? ""
                : "; an engine that repeats its games then makes the error bars too narrow");
        }

        if (Spec.Games is { ReferenceNps: > 0, Limit.IsTimed: false })
        {
            yield return "reference-nps is unused: there is no clock to scale";
        }

        if (Spec.Optimiser is { Method: not "spsa" } optimiser && Spec.Parameters.Any(parameter => parameter.HasREnd))
        {
            yield return $"r_end is unused: {optimiser.Method} sets its own step sizes";
        }
    }
}
