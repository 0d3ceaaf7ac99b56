using Bspsa.Core;
using Bspsa.Core.Statistics;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Tunes;

namespace Bspsa.Web.Dashboard;

/// <summary>All that a report shows, from one moment of the tune. It is made to be shared.</summary>
internal sealed record ReportDocument(
    StatusDocument Status, PathsDocument Paths, IReadOnlyList<ExportDocument> Exports, DateOnly Written)
{
    public static ReportDocument Of(TuneCatalogue catalogue, string name, IEnumerable<WorkerView> workers)
    {
        var status = catalogue.Charted(name);
        var whole = catalogue.Document(status.Spec.Name, status).With(workers);

        var names = whole.Workers.Select(one => one.Name).Union(whole.Contributors.Select(one => one.Name)).ToList();
        string Alias(string machine) => $"worker {names.IndexOf(machine) + 1}";

        // A reason quotes paths and whatever an engine printed, and a worker is named after its host.
        var shareable = whole with
        {
            Reason = null,
            Source = whole.Source is { } source ? source with { Repo = null } : null,
            BaseSource = whole.BaseSource is { } other ? other with { Repo = null } : null,
            FaultReports = [],
            Improvement = whole.Improvement is { Verdict: Verdict.Passed, Branch: null } undelivered
                ? undelivered with { Outcome = [undelivered.Outcome[0]] }
                : whole.Improvement,
            Warnings = [.. whole.Warnings.Where(warning => !warning.AsSpan().ContainsAny('/', '\\'))],
            Workers =
                [.. whole.Workers.Select(one => one with { Name = Alias(one.Name), Reason = null, Invite = null })],
            Contributors = [.. whole.Contributors.Select(one => one with { Name = Alias(one.Name) })],
        };
        return new ReportDocument(
            shareable,
            PathsDocument.Of(status, Enumerable.Range(0, shareable.Parameters.Count)),
            [.. TuneExport.ValueFormats.Select(format => ExportDocument.Of(status, format))],
            DateOnly.FromDateTime(DateTime.Now));
    }
}

/// <summary>The text of an export, or why its format cannot hold the tune.</summary>
internal sealed record ExportDocument(string Format, string? Text, string? Refusal)
{
    public string? Note { get; init; }

    public static ExportDocument Of(TuneStatus status, string format)
    {
        try
        {
            return new ExportDocument(format, TuneExport.Values(status, format), null)
            {
                Note = TuneExport.Note(status, format),
            };
        }
        catch (InputException misfit)
        {
            return new ExportDocument(format, null, string.Join('\n', misfit.Problems));
        }
    }
}
