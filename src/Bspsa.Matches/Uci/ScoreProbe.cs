using System.Text;
using Bspsa.Matches.Games;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Uci;

/// <summary>Finds out whose side an engine gives its scores from. UCI asks for that of the side to move.</summary>
internal static class ScoreProbe
{
    // In each, the side to move is a queen and two rooks ahead.
    private const string WhiteAhead = "1nb1kbn1/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQ - 0 1";
    private const string BlackAhead = "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/1NB1KBN1 b kq - 0 1";

    private const int ClearLead = 300;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>False also if nothing shows it.</summary>
    public static bool IsFromWhitesSide(Launch launch, GameRules rules, CancellationToken cancellation)
    {
        try
        {
            using var engine = new UciEngine(launch, rules.Timeout, cancellation);
            engine.Prepare(new OptionScript(engine.Declaration, rules.Options, [], chess960: false).Once);
            return Score(engine, BlackAhead) < -ClearLead && Score(engine, WhiteAhead) > ClearLead;
        }
        catch (ChildFaultException)
        {
            // The first game reports it.
            return false;
        }
    }

    private static int? Score(UciEngine engine, string position)
    {
        engine.Prepare("ucinewgame\n");
        engine.AwaitReady();
        engine.Search(Encoding.ASCII.GetBytes($"position fen {position}\ngo depth 1\n"), Patience, out var info, out _);
        return info.Score;
    }
}
