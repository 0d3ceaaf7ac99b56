using Bspsa.Chess.Openings;
using Bspsa.Matches.Uci;
using Bspsa.Planning.SourceNumbers;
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
    public RequestRecord? Request { get; init; }

    /// <summary>
    /// Where numbers in the source have just been screened: those that were kept, and why the others were not.
    /// </summary>
    public NumberList? Numbers { get; init; }

    /// <summary>What the clocks are multiplied by, in a run on this machine alone.</summary>
    public double Slowness { get; init; } = 1;

    /// <summary>Null for a judge.</summary>
    public IOpenings? Openings =>
        Spec.Games is null ? null : Book ?? (IOpenings)new GeneratedOpenings(Spec.Games.Chess960);

    public int DefaultConcurrency => Slots.Fitting(Engine?.ThreadsWith(Spec.Games.Options) ?? 1);

    /// <summary>What is allowed, but perhaps not meant.</summary>
    public IEnumerable<string> Notes()
    {
        foreach (var note in Spec.AllNotes.Concat(Book is null ? [] : NotesOn(Book)))
        {
            yield return note;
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

    private IEnumerable<string> NotesOn(OpeningBook book)
    {
        if (book is { SkippedCount: > 0, Skipped: [var first, ..] })
        {
            yield return $"{Spec.Book.Path}: skipped {book.SkippedCount} illegal or finished openings of "
                + $"{book.SkippedCount + book.Count}; the first is at line {first.Line}: {first.Reason}";
        }

        var meanPlies = book.Plies / book.Count;
        if (Spec.Book.Plies == 0 && meanPlies > LongestOpening)
        {
            yield return $"{Spec.Book.Path} seems to hold whole games, of {meanPlies} plies on average, "
                + "and each is played on from its last move; --plies 16 uses only their openings";
        }

        if (Spec.Comparison is not null && Spec.OpeningsUsed + Spec.Pairs > book.Count)
        {
            var harm = Spec.Games.Limit.IsTimed
                ? ""
                : "; an engine that repeats its games then makes the error bars too narrow";
            yield return $"the book has {book.Count} openings, so some may be played again{harm}";
        }
    }
}
