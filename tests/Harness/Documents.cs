namespace Bspsa.Harness;

// The JSON that users' scripts read, spelled out again here so that renaming a field breaks a test.

internal sealed record Status(
    string Name,
    string State,
    string Method,
    string? Reason,
    Progress Pairs,
    long[] Pentanomial,
    Faults Faults,
    ulong Seed,
    TunedValue[] Parameters,
    MatchReport? Verification,
    string[] Notes,
    string[] Warnings,
    bool Restarts,
    FirstFault[] FaultReports)
{
    public double[] Theta => [.. Parameters.Select(parameter => parameter.Value)];

    public TunedValue this[string name] => Parameters.Single(parameter => parameter.Name == name);
}

internal sealed record Progress(long Done, long Total);

internal sealed record Faults(
    long Crashes = 0, long Hangs = 0, long IllegalMoves = 0, long BadAnswers = 0, long TimeLosses = 0);

internal sealed record TunedValue(
    string Name, string Type, double Start, double Value, double Shipped, double? Sd, double Min, double Max);

internal sealed record FirstFault(string Kind, long Pair, bool Forfeit, string Report);

internal sealed record MatchReport(
    string State, Progress Pairs, long[] Pentanomial, double Elo, double Elo95, string Verdict, Faults Faults);

internal sealed record Improvement(
    string Step,
    string Verdict,
    string? Branch,
    string? Patch,
    int Round,
    ImprovementTest? Test,
    ImprovementTest? LongerTest,
    ChangedLine[] Lines,
    string[] Plan,
    string[] Outcome,
    string[] Unproved);

internal sealed record ImprovementTest(Progress Pairs, string Verdict, string[] Block);

internal sealed record ChangedLine(string Path, int Number, string Before, string After, double? Elo);

/// <summary>A line of <c>export --format pairs</c>.</summary>
internal sealed record Pair(
    long K, long Ticket, Dictionary<string, double> Plus, Dictionary<string, double> Minus, double W)
{
    public bool Equals(Pair? other) => other is not null && (K, Ticket, W) == (other.K, other.Ticket, other.W)
        && Plus.SequenceEqual(other.Plus) && Minus.SequenceEqual(other.Minus);

    public override int GetHashCode() => Ticket.GetHashCode();
}
