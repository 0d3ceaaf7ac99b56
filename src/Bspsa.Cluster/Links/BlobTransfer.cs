using System.Globalization;
using System.Net;
using Bspsa.Actors;
using Bspsa.Builds.Caching;
using Bspsa.Core;
using Microsoft.AspNetCore.Http;

namespace Bspsa.Cluster.Links;

/// <summary>
/// Carries a source or a network to a worker: an HTTP download beside the link, so that no game waits for it, which
/// goes on from any byte.
/// </summary>
internal static class BlobTransfer
{
    public const string Route = "/blobs/";

    private const int PieceBytes = 64 * 1024;

    private static readonly TimeSpan Stalled = 4 * LinkTimes.Silence;

    /// <summary>Only a job tells a worker a hash, so it can ask for nothing else in the cache.</summary>
    public static Task ServeAsync(HttpContext http)
    {
        var blobs = new Blobs(BuildCache.OfThisUser());
        var hash = http.Request.Path.Value![Route.Length..];
        var result = BuildCache.IsHash(hash) && blobs.Has(hash)
            ? Results.File(blobs.PathOf(hash), enableRangeProcessing: true)
            : Results.NotFound();
        return result.ExecuteAsync(http);
    }

    /// <summary>Appends what the destination lacks. False if the connection failed first.</summary>
    public static async Task<bool> TryFetchAsync(
        HttpMessageInvoker http, Uri coordinator, string hash, Stream destination, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(coordinator, Route + hash));
        request.Headers.Add(Link.VersionHeader, Link.Version.ToString(CultureInfo.InvariantCulture));
        request.Headers.Range = new(destination.Position, null);
        request.Headers.ConnectionClose = true;
        try
        {
            patience.CancelAfter(Stalled);
            using var response = await http.SendAsync(request, patience.Token);
            if (response.StatusCode == HttpStatusCode.NotFound)
            {
                throw new InputException("the coordinator's build cache has lost a file; resume the tune");
            }

            if (response.StatusCode != HttpStatusCode.PartialContent)
            {
                // With nothing left to send, the range is past the end.
                return response.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable;
            }

            await using var body = await response.Content.ReadAsStreamAsync(patience.Token);
            var piece = new byte[PieceBytes];
            while (await body.ReadAsync(piece, patience.Token) is > 0 and var count)
            {
                Keep(destination, piece.AsSpan(0, count));
                patience.CancelAfter(Stalled);
            }

            return true;
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException or OperationCanceledException)
        {
            return false;
        }
    }

    private static void Keep(Stream destination, ReadOnlySpan<byte> piece)
    {
        try
        {
            destination.Write(piece);
        }
        catch (IOException failure)
        {
            throw new InputException($"cannot write to the build cache: {failure.Message}");
        }
    }
}
