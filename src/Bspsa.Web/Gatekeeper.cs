using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Bspsa.Web;

/// <summary>
/// Decides who is answered. A submitted tune names a program to run, so a change is as good as a shell.
/// </summary>
internal sealed class Gatekeeper(string token, bool isLoopbackOnly)
{
    private readonly byte[] _expected = Encoding.UTF8.GetBytes($"Bearer {token}");

    /// <summary>The status and the reason, or null to let the request in. A public page holds no data.</summary>
    public (int Status, string Reason)? Refusal(HttpRequest request, bool isPublicPage)
    {
        if (IsFromAnotherOrigin(request))
        {
            return (StatusCodes.Status403Forbidden, "requests from other web origins are refused");
        }

        var shown = Encoding.UTF8.GetBytes(request.Headers.Authorization.ToString());
        if (isPublicPage || CryptographicOperations.FixedTimeEquals(shown, _expected))
        {
            return null;
        }

        if (!isLoopbackOnly || !HttpMethods.IsGet(request.Method))
        {
            return (
                StatusCodes.Status401Unauthorized,
                "this needs the header 'Authorization: Bearer TOKEN'; `bspsa token` prints the token");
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
