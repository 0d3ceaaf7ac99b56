using Bspsa.Cluster.Security;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bspsa.Cluster.Tests.Support;

/// <summary>A node's cluster system, in the test's own process.</summary>
internal static class Hosts
{
    public static Task<ClusterHost> Start(string role, Credentials? credentials = null)
    {
        var anyPort = new Endpoint(Endpoint.Loopback, 0);
        var address = new NodeAddress(anyPort, anyPort, credentials);
        return ClusterHost.StartAsync(address, role, NullLoggerFactory.Instance, NullLogger.Instance);
    }
}
