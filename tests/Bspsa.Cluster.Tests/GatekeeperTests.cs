using Bspsa.Cluster.Security;
using Bspsa.Web;
using Microsoft.AspNetCore.Http;

namespace Bspsa.Cluster.Tests;

public sealed class GatekeeperTests
{
    private const string Token = "Authorization=Bearer secret";

    [Theory]
    [InlineData(null, true, "GET")]
    [InlineData(null, true, "GET", "Host=[::1]:8420")]
    [InlineData(null, true, "GET", "Origin=http://localhost:8420")]
    [InlineData(null, true, "GET", "Sec-Fetch-Site=cross-site", "Sec-Fetch-Mode=navigate")]
    [InlineData(null, true, "POST", Token)]
    [InlineData(null, true, "GET", Token, "Host=proxy.example")]
    [InlineData(null, false, "GET", Token)]
    [InlineData(null, false, "GET", "Authorization=Bearer viewer")]
    [InlineData(401, false, "POST", "Authorization=Bearer viewer")]
    [InlineData(401, false, "GET")]
    [InlineData(401, true, "POST")]
    [InlineData(401, true, "DELETE")]
    [InlineData(401, true, "POST", "Authorization=Bearer secre")]
    [InlineData(401, true, "POST", "Authorization=Bearer ")]
    [InlineData(403, true, "GET", "Host=localhost.example:8420")]
    [InlineData(403, true, "GET", "Origin=http://localhost:9000")]
    [InlineData(403, true, "GET", "Origin=null")]
    [InlineData(403, true, "GET", "Sec-Fetch-Site=cross-site", "Sec-Fetch-Mode=no-cors")]
    [InlineData(403, true, "POST", Token, "Origin=https://example.org")]
    public void A_request_gets_its_due(int? refusal, bool isLoopbackOnly, string method, params string[] headers)
    {
        var request = new DefaultHttpContext().Request;
        request.Method = method;
        request.Host = new HostString("localhost:8420");
        foreach (var header in headers.Select(header => header.Split('=')))
        {
            request.Headers[header[0]] = header[1];
        }

        var gatekeeper = new Gatekeeper(
            token => token switch { "secret" => Access.Change, "viewer" => Access.Read, _ => Access.None },
            isLoopbackOnly);
        Assert.Equal(refusal, gatekeeper.Refusal(request, isPublicPage: false)?.Status);
    }
}
