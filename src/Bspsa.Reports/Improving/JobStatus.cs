using Bspsa.Reports.Documents;
using Bspsa.Tunes;

namespace Bspsa.Reports.Improving;

/// <summary>An improvement is one row: its tune's status, in the state of whichever step it is at.</summary>
internal static class JobStatus
{
    /// <summary><paramref name="statusOf"/> gives that of a name that is stored.</summary>
    public static StatusDocument Of(ImproveJob job, StatusDocument tune, Func<string, StatusDocument?> statusOf)
    {
        var tests = new[] { job.Test, job.Longer }.Select(test => test.Status).OfType<TuneStatus>();
        var whole = tune with
        {
            Hours = job.Spec.Hours,
            Improvement = ImprovementDocument.Of(job),
            Warnings = [.. tune.Warnings.Union(tests.SelectMany(test => StatusDocument.Of(test).Warnings))],
        };
        if (job.Next is not { } next || next is { Kind: StepKind.Deliver, IsHalted: true })
        {
            return whole;
        }

        var step = next.IsInstant ? null : statusOf(next.Name);
        var secondsLeft = Math.Max(0, (job.Spec.Hours * TimeSpan.SecondsPerHour) - job.SecondsSpent);
        return whole with
        {
            State = step?.State ?? "stopped",
            Reason = step?.Reason,
            Build = step?.Build,
            Priority = step is { Pairs.Total: > 0 } ? step.Priority : tune.Priority,
            PairsPerSecond = step?.PairsPerSecond,
            SecondsLeft = step?.State == "running" ? secondsLeft : null,
        };
    }
}
