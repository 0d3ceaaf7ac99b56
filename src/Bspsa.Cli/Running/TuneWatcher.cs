using System.Threading.Channels;
using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Reports.Documents;
using Bspsa.Tunes;

namespace Bspsa.Cli.Running;

/// <summary>A subscriber to a local queue, which shows a tune's progress in the terminal.</summary>
internal sealed class TuneWatcher
{
    private readonly Channel<TuneNews> _news = Channel.CreateUnbounded<TuneNews>();

    /// <summary>It keeps all news from now on, so that none is missed before the first game.</summary>
    public TuneWatcher(QueueBoard board) => board.Published += news => _news.Writer.TryWrite(news);

    /// <summary>An earlier order, such as one for more hours, has left the news that it closed the tune.</summary>
    public void ForgetEarlierNews()
    {
        while (_news.Reader.TryRead(out _))
        {
            // Reading it drops it.
        }
    }

    /// <summary>Returns the tune's last status once it has closed or failed, or we have given up on it.</summary>
    /// <exception cref="RunFailedException">Its journal or its PGN file cannot be written.</exception>
    public Task<TuneStatus> FollowAsync(string name, Task givingUp) =>
        ProgressView.WhileAsync(show => ReadAsync(name, givingUp, show));

    /// <summary>Null once we have given up, and have read all that had come by then.</summary>
    private async Task<TuneNews?> NextAsync(Task givingUp)
    {
        await Task.WhenAny(_news.Reader.WaitToReadAsync().AsTask(), givingUp);
        return _news.Reader.TryRead(out var news) ? news : null;
    }

    private async Task<TuneStatus> ReadAsync(string name, Task givingUp, Action<PairCount, Func<StatusDocument>> show)
    {
        TuneStatus? latest = null;
        while (await NextAsync(givingUp) is { } news)
        {
            if (news.Name != name)
            {
                continue;
            }

            if (news is { IsClosed: true, Failure: { } failure })
            {
                throw new RunFailedException(failure.Message, failure);
            }

            latest = news.Status ?? latest;
            if (news.IsClosed || latest is { HasFailed: true })
            {
                break;
            }

            if (latest is { } status)
            {
                show(new PairCount(status.PairsDone, status.Spec.Pairs), () => StatusDocument.Of(status));
            }
        }

        // The order that opened it was answered only after its first status.
        return latest!;
    }
}
