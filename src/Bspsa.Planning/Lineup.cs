using Bspsa.Chess.Openings;
using Bspsa.Formats;
using Bspsa.Formats.Parameters;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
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

    /// <summary>Null if there is no parameter file.</summary>
    public IReadOnlyList<ListedParameter>? Rows { get; private init; }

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

        var rows = play.Parameters.LoadRows(problems);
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
        var (engine, other) = pipeline.Run(play.Engine, play.Base, stored?.Program, stored?.BaseProgram);
        return new Lineup(engine.Program) { Engine = engine, Base = other, Book = book, Rows = rows };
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
}
