using Bspsa.Matches;

namespace Bspsa.Protocol;

internal sealed partial class FaultReport
{
    private const int LongestText = 100_000;
    private const int MostForOnePair = 20;

    /// <summary>The text comes from a worker, so it must not be able to drive a terminal.</summary>
    public string Printable => string.Concat(Text.Where(character => !char.IsControl(character) || character == '\n'));

    public static FaultReport Of(Fault fault, long ticket, bool isForfeit, bool withText) => new()
    {
        Kind = (int)fault.Kind,
        Side = (int)fault.Side,
        Ticket = ticket,
        IsForfeit = isForfeit,
        Text = withText ? fault.Report[..Math.Min(fault.Report.Length, LongestText)] : "",
    };

    /// <summary>Whether one pair can have had these.</summary>
    public static bool ArePlausible(IReadOnlyCollection<FaultReport> reports) => reports.Count <= MostForOnePair
        && reports.All(report => Enum.IsDefined((FaultKind)report.Kind) && report.Text.Length <= LongestText);
}
