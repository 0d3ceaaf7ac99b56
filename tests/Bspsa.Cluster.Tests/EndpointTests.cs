using Bspsa.Cluster.Links;

namespace Bspsa.Cluster.Tests;

public sealed class EndpointTests
{
    [Theory]
    [InlineData("9000", "127.0.0.1:9000", true)]
    [InlineData("LocalHost", "127.0.0.1:8421", true)]
    [InlineData("[::1]:9000", "[::1]:9000", true)]
    [InlineData("[::]", "[::]:8421", false)]
    [InlineData("0.0.0.0", "0.0.0.0:8421", false)]
    [InlineData("Tuner.Example.org:1", "tuner.example.org:1", false)]
    [InlineData("127.0.0.1.example.org", "127.0.0.1.example.org:8421", false)]
    public void What_is_left_out_is_filled_in(string text, string expected, bool isLoopback)
    {
        var endpoint = Endpoint.Parse(text, new Endpoint(Endpoint.Loopback, 8421));
        Assert.Equal((expected, isLoopback), (endpoint?.ToString(), endpoint?.IsLoopback));
    }

    [Theory]
    [InlineData("")]
    [InlineData("65536")]
    [InlineData("host:-1")]
    [InlineData("host:")]
    [InlineData("two words")]
    [InlineData("a\"b")]
    [InlineData("http://host:1")]
    [InlineData("fe80::1:2")]
    public void Anything_else_is_refused(string text) =>
        Assert.Null(Endpoint.Parse(text, new Endpoint(Endpoint.Loopback, 8421)));
}
