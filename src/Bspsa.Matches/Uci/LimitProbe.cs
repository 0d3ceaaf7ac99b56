using System.Text;
using Bspsa.Matches.Games;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Uci;

/// <summary>What an engine does with <c>go nodes</c> or <c>go depth</c>.</summary>
internal enum LimitUse
{
    /// <summary>Or nothing shows that it does not.</summary>
    Obeys,

    /// <summary>It searches far past the limit, and ends by itself.</summary>
    Overruns,
    NeverEnds,
}

/// <summary>Asks for the smallest of searches, to see within seconds whether an engine heeds the limit.</summary>
internal sealed class LimitProbe(Launch launch, GameRules rules, CancellationToken cancellation)
{
    private const string Position = "r1bq1rk1/pp2bppp/2n1pn2/2pp4/3P4/2PBPN2/PP1N1PPP/R1BQ1RK1 w - - 0 8";

    /// <summary>Engines look at their count only every few thousand nodes.</summary>
    private const int FarPastNodes = 100_000;
    private const int FarPastDepth = 5;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public LimitUse Nodes() => Try("nodes 100", info => info.Nodes > FarPastNodes);

    public LimitUse Depth() => Try("depth 1", info => info.Depth > FarPastDepth);

    private static bool Answers(UciEngine engine, string limit, ref SearchInfo info)
    {
        try
        {
            engine.Search(Encoding.ASCII.GetBytes($"position fen {Position}\ngo {limit}\n"), Patience, out info, out _);
            return true;
        }
        catch (ChildFaultException late) when (late.Kind == FaultKind.Hang)
        {
            return false;
        }
    }

    private LimitUse Try(string limit, Func<SearchInfo, bool> isFarPast)
    {
        try
        {
            var info = default(SearchInfo);
            var ends = OnNewProcess(engine => Answers(engine, limit, ref info));
            if (isFarPast(info))
            {
                return ends ? LimitUse.Overruns : LimitUse.NeverEnds;
            }

            // One that says nothing may only be slow, unless it is quick under a clock.
            bool EndsOnlyOnAClock(UciEngine engine) =>
                Answers(engine, "wtime 500 btime 500 winc 5 binc 5", ref info) && !Answers(engine, limit, ref info);
            return !ends && OnNewProcess(EndsOnlyOnAClock) ? LimitUse.NeverEnds : LimitUse.Obeys;
        }
        catch (ChildFaultException)
        {
            // The first game reports it.
            return LimitUse.Obeys;
        }
    }

    private bool OnNewProcess(Func<UciEngine, bool> question)
    {
        using var engine = new UciEngine(launch, rules.Timeout, cancellation);
        engine.Prepare(new OptionScript(engine.Declaration, rules.Options, [], rules.Chess960).Once + "ucinewgame\n");
        engine.AwaitReady();
        return question(engine);
    }
}
