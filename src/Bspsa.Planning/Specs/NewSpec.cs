using Bspsa.Core;
using Bspsa.Matches.Games;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>Puts a request, its players and its experiment together as a spec.</summary>
internal static class NewSpec
{
    public static TimeSpan TimeoutOf(Changes changes) =>
        changes.TimeoutSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : GameRules.DefaultTimeout;

    /// <exception cref="InputException">All the mistakes that were found, here or before.</exception>
    public static TuneSpec Of(
        PlayingRequest request,
        Lineup players,
        Experiment experiment,
        TuneSpec? stored,
        Problems problems,
        CancellationToken cancellation)
    {
        var games = players.Engine is null ? null : NewGameSpec.Of(request.Play, players, experiment, problems);
        problems.ThrowIfAny();

        var lineup = players.WithFilesOf(experiment.Options);
        var notes = games is null ? [] : EngineNotes.Find(request, lineup, games, cancellation);
        return Assemble(request, lineup, experiment, games, notes, stored);
    }

    private static TuneSpec Assemble(
        PlayingRequest request,
        Lineup players,
        Experiment experiment,
        GameSpec? games,
        IEnumerable<string> engineNotes,
        TuneSpec? stored)
    {
        var play = request.Play;
        var changes = request.Changes;
        var budget = changes.Budget!;
        IEnumerable<string> notes =
        [
            .. players.Engine?.Notes ?? [],
            .. players.Base?.Notes ?? [],
            .. experiment.Parameters.Notes,
            .. experiment.Notes,
            .. engineNotes,
        ];
        var spec = new TuneSpec
        {
            Name = request.Name,
            Parameters = { experiment.Parameters.Tuned },
            Held = { experiment.Parameters.Held },
            OtherDefaults = { experiment.Parameters.OtherDefaults },
            Pairs = budget.FirstPairs,
            Hours = budget.Hours ?? 0,
            MostPairs = budget.Cap,
            Seed = play.Seed ?? stored?.Seed ?? (ulong)Random.Shared.Next(),
            Program = players.Program,
            BaseProgram = players.Base?.Program,
            Games = games,
            Book = players.Book is { } book
                ? new BookSpec { Path = play.BookPath, Fingerprint = book.Fingerprint, Plies = play.Plies }
                : null,
            PgnPath = changes.PgnPath ?? "",
            TimeoutSeconds = changes.TimeoutSeconds ?? GameRules.DefaultTimeout.TotalSeconds,
            VerifyAtEnd = changes.VerifiesAtEnd ?? false,
            Check = games is not null && request is TuneRequest or CalibrationRequest ? new CheckSpec() : null,
            Notes = { notes.Distinct() },
        };
        return experiment.Kind switch
        {
            OptimiserSpec optimiser => new TuneSpec(spec) { Optimiser = optimiser },
            CalibrationSpec calibration => new TuneSpec(spec) { Calibration = calibration },
            ComparisonSpec comparison => new TuneSpec(spec) { Comparison = comparison },
            _ => spec,
        };
    }
}
