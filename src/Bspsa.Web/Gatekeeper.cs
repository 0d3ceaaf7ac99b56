using System.Net;
using Bspsa.Cluster.Security;
using Microsoft.AspNetCore.Http;

namespace Bspsa.Web;

/// <summary>
/// Decides who is answered. A submitted tune names a program to run, so a change is as good as a shell.
/// </summary>
internal sealed class Gatekeeper(Func<string, Access> accessOf, bool isLoopbackOnly)
{
    private const string Scheme = "Bearer ";

    /// <summary>The status and the reason, or null to let the request in. A public page holds no data.</summary>
    public (int Status, string Reason)? Refusal(HttpRequest request, bool isPublicPage)
    {
        if (IsFromAnotherOrigin(request))
        {
            return (StatusCodes.Status403Forbidden, "requests from other web origins are refused");
        }

        var header = request.Headers.Authorization.ToString();
        var access = header.StartsWith(Scheme, StringComparison.Ordinal) ? accessOf(header[Scheme.Length..]) : default;
        if (isPublicPage || access == Access.Change || (access == Access.Read && HttpMethods.IsGet(request.Method)))
        {
            return null;
        }

        if (access == Access.Read)
        {
            return (StatusCodes.Status401Unauthorized, "that token can only read; `bspsa token` prints the full one");
        }

        if (!isLoopbackOnly || !HttpMethods.IsGet(request.Method))
        {
            var why = header.StartsWith(Scheme, StringComparison.Ordinal)
                ? "that token is not this store's, or has been revoked"
                : "this needs the header 'Authorization: Bearer TOKEN'";
            return (StatusCodes.Status401Unauthorized, $"{why}; `bspsa token` prints the token");
        }

        // A hostile page can point its own name at 127.0.0.1, and would then count as the same origin.
        return IsLoopbackName(request.Host.Host)
            ? null
            : (StatusCodes.Status403Forbidden, "without the token, ask for localhost or 127.0.0.1");
    }

    private static bool IsFromAnotherOrigin(HttpRequest request) => request.Headers.Origin is [var origin, ..]
        ? !Uri.TryCreate(origin, UriKind.Absolute, out var page)
            || !page.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
        : request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"]
            && request.Headers["Sec-Fetch-Mode"] != "navigate";

    private static bool IsLoopbackName(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
