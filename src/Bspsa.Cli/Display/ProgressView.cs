using System.Diagnostics;
using Bspsa.Reports.Documents;
using Spectre.Console;

namespace Bspsa.Cli.Display;

/// <summary>
/// Shows work in progress on stderr: redrawn in place on a terminal, and as a line now and then elsewhere.
/// </summary>
internal static class ProgressView
{
    private const int BarWidth = 24;
    private const int NarrowestPicture = 20;

    /// <summary>
    /// Runs the work, which calls its argument whenever it has news. That reads the status only if it is shown.
    /// </summary>
    public static Task<T> WhileAsync<T>(Func<Action<PairCount, Func<StatusDocument>>, Task<T>> work)
    {
        if (!Terminal.IsLive)
        {
            var pace = new LinePace();
            return work((pairs, read) =>
            {
                if (pace.IsDue(pairs.Done, pairs.Total))
                {
                    var status = read();
                    Terminal.Say(
                        $"{StatusText.Called(status.Name)}: {StatusText.Progress(status)}; {StatusText.Brief(status)}"
                            .TrimEnd(' ', ';'));
                }
            });
        }

        return Draw(redraw => work((_, read) => redraw(Picture(read()))));
    }

    /// <summary>The same for work that is only a count of steps.</summary>
    public static Task<T> CountingAsync<T>(string steps, long total, Func<Action, T> work)
    {
        var done = 0L;
        var gate = new Lock();
        var pace = new LinePace();
        Task<T> Run(Action show) => Task.Run(() => work(() =>
        {
            lock (gate)
            {
                done++;
                show();
            }
        }));

        return Terminal.IsLive
            ? Draw(redraw => Run(() =>
            {
                var isNewPercent = 100 * done / total > 100 * (done - 1) / total;
                if (isNewPercent)
                {
                    redraw(new Markup($"{Bar(done, total)} {done}/{total} {steps}"));
                }
            }))
            : Run(() =>
            {
                if (pace.IsDue(done, total))
                {
                    Terminal.Say($"{done}/{total} {steps}");
                }
            });
    }

    private static async Task<T> Draw<T>(Func<Action<Spectre.Console.Rendering.IRenderable>, Task<T>> work)
    {
        Terminal.IsDrawing = true;
        try
        {
            return await Terminal.Screen.Live(Text.Empty).AutoClear(true).StartAsync(live => work(live.UpdateTarget));
        }
        finally
        {
            Terminal.IsDrawing = false;
        }
    }

    private static Rows Picture(StatusDocument status)
    {
        var rows = Math.Max(1, Terminal.Screen.Profile.Height - 2);
        var width = Math.Max(NarrowestPicture, Terminal.Screen.Profile.Width - 1);
        var (done, total) = status is { Hours: { } hours, SecondsSpent: { } seconds }
            ? ((long)seconds, (long)Math.Ceiling(hours * TimeSpan.SecondsPerHour))
            : (status.Pairs.Done, status.Pairs.Total);
        var bar = status.Match?.Sprt is null ? Bar(done, total) + " " : "";
        return new Rows(
        [
            new Markup($"{bar}{Markup.Escape(StatusText.Progress(status))}"),
            .. StatusText.Details(status, isWhole: false).Take(rows)
                .Select(line => new Text(line.Length <= width ? line : line[..width])),
        ]);
    }

    private static string Bar(long done, long total)
    {
        var filled = (int)(BarWidth * Math.Min(done, total) / total);
        return $"[green]{new string('█', filled)}[/][grey]{new string('░', BarWidth - filled)}[/]";
    }

    /// <summary>A line for each twentieth of the work, but at most one a second and at least one a minute.</summary>
    private sealed class LinePace
    {
        private static readonly TimeSpan ShortestGap = TimeSpan.FromSeconds(1);
        private static readonly TimeSpan LongestGap = TimeSpan.FromMinutes(1);

        private long _lastLine = Stopwatch.GetTimestamp();
        private long _lastTwentieth = -1;

        public bool IsDue(long done, long total)
        {
            var twentieth = 20 * done / total;
            var hasAdvanced = twentieth > _lastTwentieth && done > 0;
            if (Stopwatch.GetElapsedTime(_lastLine) < (hasAdvanced ? ShortestGap : LongestGap))
            {
                return false;
            }

            _lastLine = Stopwatch.GetTimestamp();
            _lastTwentieth = twentieth;
            return true;
        }
    }
}
