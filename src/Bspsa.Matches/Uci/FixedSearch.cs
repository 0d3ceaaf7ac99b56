using System.Text;

namespace Bspsa.Matches.Uci;

/// <summary>
/// A search of three fixed positions: its node count tells builds apart, and its time tells machines apart.
/// </summary>
internal readonly record struct FixedSearch(long Nodes, TimeSpan Time)
{
    private static readonly string[] Positions =
    [
        "r1bq1rk1/pp2bppp/2n1pn2/2pp4/3P4/2PBPN2/PP1N1PPP/R1BQ1RK1 w - - 0 8",
        "2r2rk1/1p1qbppp/p2p1n2/4p3/4P1b1/1NN1B3/PPPQ1PPP/2KR3R b - - 0 14",
        "8/5pk1/1p4p1/p2r3p/P4P1P/1P2R1P1/5K2/8 w - - 0 40",
    ];

    /// <summary>Nodes a second; or searches a second, where the engine reports no nodes.</summary>
    public double Speed => Math.Max(1, Nodes) / Time.TotalSeconds;

    /// <summary>Runs it on an engine whose options are set.</summary>
    public static FixedSearch Run(UciEngine engine, int depth, TimeSpan timeout)
    {
        var total = default(FixedSearch);
        foreach (var position in Positions)
        {
            engine.Prepare("ucinewgame\n");
            engine.AwaitReady();
            engine.Search(
                Encoding.ASCII.GetBytes($"position fen {position}\ngo depth {depth}\n"),
                timeout,
                out var info,
                out var time);
            total = new FixedSearch(total.Nodes + (info.Nodes ?? 0), total.Time + time);
        }

        return total;
    }
}
