using System.Diagnostics;
using System.Text;
using Bspsa.Chess;
using Bspsa.Chess.Openings;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Checking;

/// <summary>
/// An engine's scores at depth 1, of positions from its own games. With so little search, they show its evaluation.
/// </summary>
internal sealed class ScoreSample(Subject subject, IReadOnlyList<SearchLine> lines, Outcome start)
{
    private const int MostGames = 40;
    private const int MostPlies = 140;

    /// <summary>Deep enough that the games stay level into their endings.</summary>
    private const string GameLimit = "depth 4";

    /// <summary>Neighbours are much alike. It is odd, so that both sides are to move.</summary>
    private const int PliesApart = 5;

    /// <summary>In centipawns. Beyond it a game is decided, whatever the weights.</summary>
    private const int MostLead = 400;

    /// <summary>In centipawns, for one position. A tactic that is found or lost must not outweigh the rest.</summary>
    private const int MostShift = 100;

    /// <summary>A slow engine gives fewer positions, so that each build is still judged quickly.</summary>
    private static readonly TimeSpan EnoughPlay = TimeSpan.FromSeconds(6);

    /// <summary>Null if its games have no level position with a score, or if it fails to search one. Blocks.</summary>
    public static ScoreSample? Take(Subject subject, CancellationToken cancellation)
    {
        var lines = LevelPositions(subject, cancellation);
        if (lines is [])
        {
            return null;
        }

        var start = Search(subject, lines, cancellation);
        return start.IsComplete ? new ScoreSample(subject, lines, start) : null;
    }

    /// <summary>
    /// How far another build's scores are from these, as a root mean square in centipawns. It is 0 if that build fails.
    /// </summary>
    public double ShiftOf(Launch build, CancellationToken cancellation)
    {
        var outcome = Search(subject with { Launch = build }, lines, cancellation);
        if (!outcome.IsComplete)
        {
            return 0;
        }

        var shifts = outcome.Answers.Zip(start.Answers, (after, before) => (after.Info.Score - before.Info.Score) ?? 0);
        return Math.Sqrt(shifts.Average(shift => Math.Pow(Math.Clamp(shift, -MostShift, MostShift), 2)));
    }

    private static Outcome Search(Subject subject, IReadOnlyList<SearchLine> lines, CancellationToken cancellation)
    {
        using var run = new EngineRun(subject, cancellation);
        return run.Play(lines);
    }

    private static List<SearchLine> LevelPositions(Subject subject, CancellationToken cancellation)
    {
        var openings = new GeneratedOpenings(subject.Rules.Chess960);
        var playing = Stopwatch.StartNew();
        List<SearchLine> positions = [];
        for (var number = 0; number < MostGames && playing.Elapsed < EnoughPlay; number++)
        {
            var first = new Game(openings.Pick(seed: 0, number), subject.Rules.Chess960).CurrentFen;
            var played = Search(subject, [new SearchLine(first, GameLimit, MostPlies)], cancellation);
            var game = new Game(new Opening(first, []), subject.Rules.Chess960);
            var fromEarlierGames = positions.Count;
            foreach (var (ply, answer) in played.Answers.Index())
            {
                if (ply % PliesApart == 0 && answer.Info.Score is >= -MostLead and <= MostLead)
                {
                    var isFirst = positions.Count == fromEarlierGames;
                    positions.Add(new SearchLine(game.CurrentFen, "depth 1") { StartsGame = isFirst });
                }

                game.TryPlay(Encoding.ASCII.GetBytes(answer.Move));
            }
        }

        return positions;
    }
}
