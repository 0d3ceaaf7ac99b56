using Bspsa.Chess.Openings;
using Bspsa.Formats;
using Bspsa.Formats.Parameters;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>What a request names, now that it has been found: its programs, its book and its parameter file.</summary>
/// <param name="Program">The judge, or the engine.</param>
internal sealed record Lineup(ProgramSpec Program)
{
    /// <summary>Null for a judge.</summary>
    public ProbedEngine? Engine { get; private init; }

    /// <summary>For a test.</summary>
    public ProbedEngine? Base { get; private init; }

    /// <summary>Null when openings are generated.</summary>
    public OpeningBook? Book { get; private init; }

    /// <summary>The parameter file's rows for options. Null if there is no file, or if it has only numbers.</summary>
    public IReadOnlyList<ListedParameter>? Rows { get; private init; }

    /// <summary>Null unless numbers in the source are to be tuned.</summary>
    public NumberList? Numbers { get; init; }

    /// <summary>The files are read first, so that a mistake in one does not wait for a build.</summary>
    /// <exception cref="Core.InputException">There is no program to play with.</exception>
    public static Lineup Gather(PlayingRequest request, TuneSpec? stored, Pipeline pipeline, Problems problems)
    {
        var play = request.Play;
        (request as TestRequest)?.RequireSides();
        if (request.Changes.Budget is null)
        {
            problems.Add("say how many pairs of games to play: give --pairs N");
        }

        var allRows = play.Parameters.LoadRows(problems);
        var numberRows = allRows?.Where(row => row.Sites is not []).ToList() ?? [];
        var optionRows = allRows?.Where(row => row.Sites is []).ToList();
        var rows = optionRows is [] && numberRows is not [] ? null : optionRows;
        var hasNumbers = RequireSourceForNumbers(request, numberRows, problems);
        if (play.Judge is { } judge)
        {
            return new Lineup(problems.Require(() => ProgramLocator.Judge(judge))) { Rows = rows };
        }

        if (play.Engine is null)
        {
            problems.Add("say what plays the games: give --engine PATH, --repo DIR|URL or --judge COMMAND");
            throw problems.ToException();
        }

        if (play.Games.Limit is null)
        {
            problems.Add("say how long the engine may think: give --tc 10+0.1, --nodes N, --depth N or --movetime MS");
        }

        var book = play.BookPath is { } path ? problems.Attempt(() => BookFile.Load(path, play.Plies)) : null;
        var sides = pipeline.Resolve(play.Engine, play.Base, stored?.Program, stored?.BaseProgram);
        if (stored is not null && !request.Changes.AcceptsChangedFiles)
        {
            SpecChanges.RefuseOtherCommits(stored, sides);
        }

        var numbers = hasNumbers
            ? problems.Require(() => NumberList.Read(sides.Source!.Recipe, play.Parameters.Selections, numberRows))
            : null;
        if (request is TuneRequest)
        {
            numbers?.RequireSome();
        }

        if (request is TuneRequest and not ImproveRequest && !play.Parameters.NamesAny && stored is null)
        {
            pipeline.ExpectOwnList(sides.Source);
        }

        var (engine, other) = pipeline.BuildAndProbe(sides);
        return new Lineup(engine.Program)
        {
            Engine = engine,
            Base = other,
            Book = book,
            Rows = rows,
            Numbers = numbers,
        };
    }

    /// <summary>The same, where each engine's program also knows the files that its options name.</summary>
    public Lineup WithFilesOf(SideOptions options)
    {
        if (Engine is null)
        {
            return this;
        }

        var program = OptionFiles.With(Engine, options, options.Plus);
        return this with
        {
            Program = program,
            Engine = Engine with { Program = program },
            Base = Base is null ? null : Base with { Program = OptionFiles.With(Base, options, options.Minus) },
        };
    }

    /// <summary>Whether the request has numbers, and a source for them to be in.</summary>
    /// <exception cref="Core.InputException">It has numbers that cannot be tuned so.</exception>
    private static bool RequireSourceForNumbers(PlayingRequest request, List<ListedParameter> rows, Problems problems)
    {
        var asked = request.Play.Parameters;
        var where = asked.Selections is [var first, ..] ? first.Where : rows.FirstOrDefault()?.Where;
        if (where is null)
        {
            if (asked.Hold is not null && request is not ImproveRequest)
            {
                problems.Add("hold is for numbers in the source; give --numbers FILE too, or leave it out");
            }

            return false;
        }

        if (request is not (TuneRequest or CheckRequest))
        {
            problems.Add($"{where}: only `bspsa tune`, `improve` and `check` take numbers in the source");
            throw problems.ToException();
        }

        if (request.Play.Engine is not SourceRequest)
        {
            problems.Add($"{where}: numbers in the source are tuned by building it; give --repo DIR|URL");
            throw problems.ToException();
        }

        return true;
    }
}
