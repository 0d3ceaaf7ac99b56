using Bspsa.Chess.Openings;
using Bspsa.Formats;
using Bspsa.Matches.Games;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>The part of a spec that says how pairs are played, checked against the real engine and book.</summary>
/// <param name="Spec">With no name, parameters or experiment yet.</param>
/// <param name="Engine">Null for a judge, or after a mistake.</param>
/// <param name="Book">Null when openings are generated.</param>
internal sealed record PlayPlan(TuneSpec Spec, EngineDeclaration? Engine, OpeningBook? Book)
{
    public const long MostPairs = 1_000_000_000;

    /// <summary>Mistakes are noted in the settings, and leave the plan incomplete.</summary>
    public static PlayPlan Read(GivenSettings settings, TuneSpec? stored, CancellationToken cancellation)
    {
        if (!settings.Has(Keys.Pairs) && !settings.Has(Keys.Hours))
        {
            settings.Complain("say how many pairs of games to play: give --pairs N");
        }

        var spec = new TuneSpec
        {
            Seed = settings.Whole(Keys.Seed, 0UL, ulong.MaxValue) ?? (ulong)Random.Shared.Next(),
            TimeoutSeconds = ReadTimeout(settings) ?? GameRules.DefaultTimeout.TotalSeconds,
        };
        ReadBudget(settings, spec);
        if (settings.One(Keys.Judge) is { } judge)
        {
            foreach (var given in GameSettings.ForEnginesOnly.Select(settings.One).OfType<Given>())
            {
                settings.Complain(given, "is for engines, and means nothing to a judge; leave it out");
            }

            spec.Program = settings.Attempt(() => ProgramLocator.Judge(judge));
            return new PlayPlan(spec, null, null);
        }

        if (!EngineChoice.IsNamed(settings))
        {
            settings.Complain("say what plays the games: give --engine PATH, --repo DIR|URL or --judge COMMAND");
            return new PlayPlan(spec, null, null);
        }

        return ForEngine(settings, spec, stored, cancellation);
    }

    public static void ReadBudget(GivenSettings settings, TuneSpec spec)
    {
        // Until the pace has been measured.
        const long FirstGuess = 100_000;
        var (pairs, hours) = (settings.Whole(Keys.Pairs, 1, MostPairs), settings.Number(Keys.Hours, 1e-6, 100_000));
        (spec.Hours, spec.MostPairs) = (hours ?? 0, hours is null ? 0 : pairs ?? MostPairs);
        spec.Pairs = hours is null ? pairs ?? 1 : Math.Min(spec.MostPairs, FirstGuess);
    }

    public static double? ReadTimeout(GivenSettings settings) => settings.Number(Keys.Timeout, 0.01, 10_000_000);

    public static int? ReadConcurrency(GivenSettings settings) => settings.Whole(Keys.Concurrency, 1, Slots.Most);

    /// <summary>Once the options and the parameters are in the spec.</summary>
    /// <exception cref="Core.InputException">All the mistakes that were found.</exception>
    public TunePlan Complete(GivenSettings settings, CancellationToken cancellation)
    {
        GameOptions.Apply(settings, this);
        settings.ThrowIfAnyProblem();
        if (Engine is not null)
        {
            var engine = Contender.Of(Spec, Spec.Program, Engine).With(Spec.Games.PlusOptions);
            var side = Spec.IsTest ? "the new engine" : "the engine";
            Spec.Notes.Add(settings.Switch(Keys.NoCheck) ? [] : LimitCheck.Run(engine, side, cancellation));
            Spec.Notes.Add(NetworkCheck.Doubt(engine, side, settings.Path(Keys.Network), cancellation));
        }

        return new TunePlan(Spec, Book, Engine);
    }

    private static PlayPlan ForEngine(
        GivenSettings settings, TuneSpec spec, TuneSpec? stored, CancellationToken cancellation)
    {
        spec.Games = GameSettings.Read(settings);
        spec.PgnPath = settings.Path(Keys.Pgn) ?? "";
        var bookPath = settings.Path(Keys.Book);
        var plies = settings.Whole(Keys.Plies, 1, new BookLimits().PliesPerGame) ?? 0;
        if (settings.One(Keys.Plies) is { } cut && !settings.Has(Keys.Book))
        {
            settings.Complain(cut, "cuts the openings of a book; give --book FILE too");
        }

        var book = bookPath is null ? null : settings.Attempt(() => BookFile.Load(bookPath, plies));
        spec.Book = book is null ? null : new() { Path = bookPath, Fingerprint = book.Fingerprint, Plies = plies };
        if (EngineChoice.Read(settings, spec, stored?.Program, cancellation) is not var (program, engine))
        {
            return new PlayPlan(spec, null, book);
        }

        spec.Program = program;
        spec.Games.Options.Add(new EngineOptions(engine, settings).Read(
            [.. EngineChoice.Network(settings, program, engine), .. settings.All(Keys.Option)]));

        return new PlayPlan(spec, engine, book);
    }
}
