using Bspsa.Core.Statistics;
using Bspsa.Matches.Games;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Reports.Documents;

/// <summary>A test's result as engine authors put it in a commit message, in OpenBench's layout.</summary>
internal static class CommitBlock
{
    public static IReadOnlyList<string> Lines(TuneStatus status, MatchResult match)
    {
        var games = status.Spec.Games;
        var pairs = status.Pentanomial.ToArray();
        var wins = (2 * pairs[4]) + pairs[3] + status.SplitPairs;
        var losses = (2 * pairs[0]) + pairs[1] + status.SplitPairs;
        var played = 2 * status.PairsDone;
        var sprt = SprtDocument.Of(status, match);
        var options = Option(games, "Threads", "") + Option(games, "Hash", "MB");
        List<string> lines =
        [
            $"Elo   | {Elo(match)}",
            $"{(sprt is null ? "Conf" : "SPRT")}  | {Limit(games)}{options}",
        ];
        if (sprt is not null)
        {
            var limits = $"({-sprt.Limit:0.00}, {sprt.PassLimit:0.00})";
            lines.Add($"LLR   | {sprt.Llr:0.00} {limits} [{sprt.Elo0:0.00}, {sprt.Elo1:0.00}]");
        }

        lines.Add($"Games | N: {played} W: {wins} L: {losses} D: {played - wins - losses}");
        lines.Add($"Penta | [{string.Join(", ", pairs)}]");
        if (sprt?.Note is { } note)
        {
            lines.Add($"Note  | {note}");
        }

        lines.AddRange(Doubts.Of(status).Select(doubt => $"Doubt | {doubt}"));
        return lines;
    }

    private static string Elo(MatchResult match) => match switch
    {
        { IsMeasured: true } => $"{match.Elo:0.00} +- {match.Elo95:0.00} (95%)",
        { EloAtLeast: { } least } => $"at least {least:+0.00;-0.00} (95%)",
        { EloAtMost: { } most } => $"at most {most:+0.00;-0.00} (95%)",
        _ => "too few games to tell",
    };

    private static string Limit(GameSpec games) => games.Limit switch
    {
        { Clock: { } clock } => Clock(clock) + (games.BaseClock is { } own ? $" vs {Clock(own)}" : ""),
        { Nodes: { } nodes } => $"N={nodes}",
        { Depth: { } depth } => $"D={depth}",
        _ => $"MT={games.MovetimeMs}",
    };

    private static string Clock(TimeControl clock) =>
        $"{clock.Moves:0'/';;''}{clock.Time.TotalSeconds:0.0###}+{clock.Increment.TotalSeconds:0.00##}s";

    /// <summary>The new engine's, if it was set.</summary>
    private static string Option(GameSpec games, string name, string unit) =>
        games.Options.Concat(games.PlusOptions)
            .LastOrDefault(option => option.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value is { } value
            ? $" {name}={value}{unit}"
            : "";
}
