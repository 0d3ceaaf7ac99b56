using System.Text.Json;
using System.Threading.Channels;
using Bspsa.Actors.Hosting;
using Bspsa.Protocol;
using Bspsa.Reports.Documents;
using Bspsa.Storage;
using Microsoft.AspNetCore.Http;

namespace Bspsa.Web.Api;

/// <summary>A tune's status as it changes, in a line of JSON each time, until the tune has ended.</summary>
/// <param name="board">Says when there is a change.</param>
/// <param name="stopping">The server's.</param>
internal sealed class StatusStream(QueueBoard board, CancellationToken stopping)
{
    /// <summary>A status is sent at least so often, which lets a client tell a quiet tune from a lost server.</summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(5);

    public async Task WriteAsync(HttpContext http, string name, Func<Task<StatusDocument>> read)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);

        // A client that is slow gets the latest status, and not each of those before it.
        var changes = Channel.CreateBounded<TuneNews>(capacity: 1);
        void Note(TuneNews news)
        {
            if (news.Name == name || TuneSpec.HeadOf(news.Name) == name)
            {
                changes.Writer.TryWrite(news);
            }
        }

        board.Published += Note;
        try
        {
            http.Response.ContentType = "application/x-ndjson";
            while (true)
            {
                var status = await read();
                await http.Response.WriteAsync($"{JsonSerializer.Serialize(status, Json.Compact)}\n", ending.Token);
                if (status.HasEnded)
                {
                    return;
                }

                await WaitForChangeAsync(changes.Reader, ending.Token);
            }
        }
        catch (Exception failure)
            when (http.Response.HasStarted && failure is OperationCanceledException or StoreException)
        {
            // A stream that ends before its tune does tells the client to ask again.
        }
        finally
        {
            board.Published -= Note;
        }
    }

    private static async Task WaitForChangeAsync(ChannelReader<TuneNews> changes, CancellationToken ending)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(ending);
        silence.CancelAfter(LongestSilence);
        try
        {
            await changes.ReadAsync(silence.Token);
        }
        catch (OperationCanceledException) when (!ending.IsCancellationRequested)
        {
            // It is time for a sign of life.
        }
    }
}
