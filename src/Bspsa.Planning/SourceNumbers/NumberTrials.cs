using Bspsa.Builds.Building;
using Bspsa.Core;
using Bspsa.Matches.Checking;
using Bspsa.Planning.Engines;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>What a build with some numbers changed has shown.</summary>
/// <param name="Differs">It searched otherwise than the start values do.</param>
/// <param name="Failure">How it failed, as "it …" would go on. Null if it did not.</param>
internal sealed record TrialResult(bool Differs, string? Failure = null);

/// <summary>How far a build with a number changed has moved the engine's scores.</summary>
internal sealed record ScoreShift(double Centipawns);

/// <summary>
/// The questions that screening asks of an engine. Each is a build with some numbers changed, and a rehearsal of it.
/// Answers are cached. Its calls block.
/// </summary>
internal sealed class NumberTrials : IDisposable
{
    private readonly RecipeSpec _recipe;
    private readonly IReadOnlyList<ParameterSpec> _numbers;
    private readonly Subject _subject;
    private readonly PlanningContext _context;
    private readonly SideStyle _style;
    private readonly TrialCache _cache;
    private readonly Lazy<SideBuilder> _sanitized;
    private readonly Lazy<Standard> _standard;
    private readonly Lazy<ScoreSample?> _scores;

    /// <param name="recipe">Its source must be in the cache.</param>
    /// <param name="numbers">All that any trial may change.</param>
    /// <param name="subject">The recipe's own build, as the games would run it.</param>
    /// <param name="isClean">Every build is to begin from the committed source.</param>
    /// <param name="context">Gives the builds their turns.</param>
    public NumberTrials(
        RecipeSpec recipe, IReadOnlyList<ParameterSpec> numbers, Subject subject, bool isClean, PlanningContext context)
    {
        _recipe = recipe;
        _numbers = numbers;
        _subject = subject;
        _context = context;
        _style = new SideStyle(isClean);
        Builder = BuilderOf(_style);
        var options = subject.Rules.Options.Select(option => $"{option.Key}={option.Value}")
            .Order(StringComparer.Ordinal);
        _cache = new TrialCache(
            [Builder.Key, $"{subject.Rules.Limit}", $"{subject.Rules.Chess960}", .. recipe.Arguments, .. options]);
        _sanitized = new(() => BuilderOf(_style with { IsSanitized = true }));
        _standard = new(MeasureStandard);
        _scores = new(() => ScoreSample.Take(_subject, Cancellation));
    }

    public SideBuilder Builder { get; }

    /// <summary>If not, only failures can be told.</summary>
    public bool IsDeterministic => Remember("deterministic", [], () => new Fact(_standard.Value.Repeats)).IsTrue;

    /// <summary>
    /// The places at which the start values misuse memory. Null if there is no build with sanitizers.
    /// </summary>
    public IReadOnlyList<string>? UncleanAtStart => Sanitizers.ArePossible && SanitizedRun.IsFor(_numbers)
        ? Remember("sanitized", [], SanitizeStart).Places
        : null;

    private Rehearsal AsTheGames => _standard.Value.Rehearsal.Under(_subject.Rules.Limit);

    private CancellationToken Cancellation => _context.Cancellation;

    /// <summary>Whether each of these changes a search. Each ends at its first difference.</summary>
    public IEnumerable<TrialResult> Effects(IEnumerable<Change[]> trials) => RunAll("effect", trials, changes =>
        Try(Builder, changes, side =>
        {
            var outcome = Rehearse(side);
            return new TrialResult(outcome != _standard.Value.Outcome, outcome.Fault?.Summary);
        }));

    /// <summary>Whether each of these fails in a whole rehearsal, under the sanitizers where there are any.</summary>
    public IEnumerable<TrialResult> Failures(IEnumerable<Change[]> trials)
    {
        var unclean = UncleanAtStart;
        return RunAll("failure", trials, changes => Try(unclean is null ? Builder : _sanitized.Value, changes, side =>
        {
            var failure = unclean is null
                ? AsTheGames.Play(_subject, side.Launch, expected: null, Cancellation).Fault?.Summary
                : SanitizedRun.Of(side, _subject, AsTheGames, Cancellation).WorseThan(unclean);
            return new TrialResult(Differs: true, failure);
        }));
    }

    /// <summary>How far each of these moves the evaluation. One that fails does not move it.</summary>
    public IEnumerable<ScoreShift> Shifts(IEnumerable<Change> trials) =>
        RunAll("shift", trials.Select(change => new[] { change }), MeasureShift);

    /// <summary>Whether a rebuild with these changes is the engine that a clean build of them is.</summary>
    public bool RebuildsTruly(Change[] changes) => Remember("rebuild", changes, () =>
    {
        try
        {
            Builder.Build(ValuesWith([]), Cancellation).Dispose();
            using var warm = Builder.Build(ValuesWith(changes), Cancellation);
            using var clean = BuilderOf(new SideStyle(IsClean: true)).Build(ValuesWith(changes), Cancellation);
            return new Fact(AreAlike(warm, clean));
        }
        catch (InputException)
        {
            return new Fact(IsTrue: false);
        }
    }).IsTrue;

    /// <summary>Asks once, in a turn of the machine's, and then has the answer from the cache.</summary>
    public T Remember<T>(string question, Change[] changes, Func<T> findOut)
        where T : class => _cache.Answer(KeyOf(question, changes), () =>
        {
            using var turn = TakeTurn();
            return findOut();
        });

    public double[] ValuesWith(IEnumerable<Change> changes)
    {
        double[] values = [.. _numbers.Select(number => number.Start)];
        foreach (var (place, value) in changes)
        {
            values[place] = value;
        }

        return values;
    }

    public void Dispose() => _cache.Dispose();

    /// <summary>The first line that names an error, since the output's end may be only make's own.</summary>
    private static string FirstError(InputException failure)
    {
        var output = failure.Message.Split('\n').Skip(1);
        var error = output.FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase));
        return error is null ? "" : $" ({error.Trim()})";
    }

    private SideBuilder BuilderOf(SideStyle style) => new(_recipe, _numbers, style, Cancellation);

    private BuildTurn TakeTurn() =>
        _context.Turns.Take(Builder.KeepsToOneCore ? BuildSize.SomeCores : BuildSize.EveryCore, Cancellation);

    private string KeyOf(string question, Change[] changes) => string.Join(
        '\n', changes.Select(change => $"{_numbers[change.Parameter].Sites} {change.Value:R}").Prepend(question));

    /// <summary>
    /// In the order given. A turn serves one trial for each of its cores, so other builds never wait for them all.
    /// </summary>
    private IEnumerable<T> RunAll<T>(string question, IEnumerable<Change[]> trials, Func<Change[], T> run)
        where T : class
    {
        var all = trials.ToList();
        T? Known(Change[] changes) => _cache.Find<T>(KeyOf(question, changes));
        foreach (var (place, changes) in all.Index())
        {
            if (Known(changes) is null)
            {
                using var turn = TakeTurn();
                var batch = all.Skip(place).Where(later => Known(later) is null).Take(turn.Cores);
                var running = batch.Select(one => Task.Factory.StartNew(
                    () => _cache.Answer(KeyOf(question, one), () => run(one)),
                    Cancellation,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default));
                Task.WhenAll([.. running]).GetAwaiter().GetResult();
            }

            yield return Known(changes)!;
        }
    }

    private ScoreShift MeasureShift(Change[] changes)
    {
        var none = new ScoreShift(Centipawns: 0);
        return _scores.Value is { } scores
            ? Try(Builder, changes, side => new ScoreShift(scores.ShiftOf(side.Launch, Cancellation)), _ => none)
            : none;
    }

    private TrialResult Try(SideBuilder builder, Change[] changes, Func<BuiltSide, TrialResult> judge) =>
        Try(builder, changes, judge, failure => new(Differs: false, $"does not build{FirstError(failure)}"));

    private T Try<T>(SideBuilder builder, Change[] changes, Func<BuiltSide, T> judge, Func<InputException, T> ifUnbuilt)
    {
        BuiltSide side;
        try
        {
            side = builder.Build(ValuesWith(changes), Cancellation);
        }
        catch (InputException failure)
        {
            // If the start values do not build either, the machine is at fault, and that must not be remembered.
            builder.Build(ValuesWith([]), Cancellation).Dispose();
            return ifUnbuilt(failure);
        }

        using (side)
        {
            return judge(side);
        }
    }

    private Outcome Rehearse(BuiltSide side) =>
        _standard.Value.Rehearsal.Play(_subject, side.Launch, _standard.Value.Outcome, Cancellation);

    private bool AreAlike(BuiltSide one, BuiltSide other)
    {
        if (File.ReadAllBytes(one.File).AsSpan().SequenceEqual(File.ReadAllBytes(other.File)) && !Launches(one))
        {
            return true;
        }

        var rehearsal = _standard.Value.Rehearsal;
        var outcome = rehearsal.Play(_subject, one.Launch, expected: null, Cancellation);
        return _standard.Value.Repeats && outcome.IsComplete
            && rehearsal.Play(_subject, other.Launch, outcome, Cancellation) == outcome;
    }

    /// <summary>Whether its file may be only a starter, which is the same whatever the values.</summary>
    private bool Launches(BuiltSide side) =>
        File.ReadAllBytes(side.File).AsSpan().SequenceEqual(File.ReadAllBytes(_subject.Launch.Program));

    private Standard MeasureStandard()
    {
        var rehearsal = Rehearsal.For(_subject, Cancellation);
        var outcome = rehearsal.Play(_subject, _subject.Launch, expected: null, Cancellation).RequireComplete();
        var repeats = !rehearsal.NeedsClock
            && rehearsal.Play(_subject, _subject.Launch, outcome, Cancellation) == outcome;
        return new Standard(rehearsal, outcome, repeats);
    }

    private Uncleanness SanitizeStart()
    {
        try
        {
            using var side = _sanitized.Value.Build(ValuesWith([]), Cancellation);
            var run = Sanitizers.AreIn(side.File) ? SanitizedRun.Of(side, _subject, AsTheGames, Cancellation) : null;
            return new Uncleanness(run is { Fault: null } ? run.Places : null);
        }
        catch (InputException)
        {
            // The compiler has no sanitizers, or they do not suit its flags.
            return new Uncleanness(Places: null);
        }
    }

    /// <summary>How the start values search.</summary>
    private sealed record Standard(Rehearsal Rehearsal, Outcome Outcome, bool Repeats);

    private sealed record Fact(bool IsTrue);

    private sealed record Uncleanness(IReadOnlyList<string>? Places);
}
