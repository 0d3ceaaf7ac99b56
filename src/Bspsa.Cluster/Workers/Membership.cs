using System.Net.Sockets;
using Akka.Actor;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cluster.Workers;

/// <summary>
/// Keeps a worker in its coordinator's cluster. A removed member can never return, so each time the link is lost it
/// joins again as a new one. Games in progress and results not yet acknowledged are in another system, and carry on.
/// </summary>
/// <param name="coordinators">Where to look. Only the active one listens.</param>
/// <param name="listen">With no host, the address on the route to the coordinator.</param>
/// <param name="advertise">Where it differs from the address that we listen on.</param>
/// <param name="credentials">Null on loopback without TLS.</param>
internal sealed class Membership(
    IReadOnlyList<Endpoint> coordinators, Endpoint listen, Endpoint? advertise, Credentials? credentials)
{
    private static readonly TimeSpan BeforeAdvice = TimeSpan.FromSeconds(15);

    /// <summary>Runs until cancelled.</summary>
    public async Task KeepAsync(IActorRef worker, ILoggerFactory logs, ILogger log, CancellationToken cancellation)
    {
        var places = string.Join(" or ", coordinators);
        var (isJoined, lastProblem) = (false, "");
        log.Waiting(places);

        // A wrong address or invite looks just like a coordinator that is away.
        using var advice = new Timer(_ => log.Unanswered(places), null, BeforeAdvice, Timeout.InfiniteTimeSpan);
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                await using var host = await ClusterHost.StartAsync(OwnAddress(), ClusterHost.WorkerRole, logs, log);
                var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
                Action answered = () =>
                {
                    isJoined = true;
                    advice.Dispose();
                    log.Joined();
                };
                worker.Tell(
                    new Worker.Connect(host.System.ActorOf(Props.Create(() => new Uplink(worker, answered, lost)))));
                Akka.Cluster.Cluster.Get(host.System)
                    .JoinSeedNodes(
                        [.. coordinators.Select(endpoint => ClusterHost.AddressOf(endpoint, credentials is not null))]);
                await lost.Task.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (Exception failure) when (failure is not InputException)
            {
                // The network or a name server may be down for now.
                if (failure.GetBaseException().Message is var problem && problem != lastProblem)
                {
                    log.CannotConnect(lastProblem = problem);
                }

                await Task.Delay(TimeSpan.FromSeconds(2), cancellation)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            if (isJoined && !cancellation.IsCancellationRequested)
            {
                isJoined = false;
                log.LinkLost(places);
            }
        }
    }

    private NodeAddress OwnAddress()
    {
        // Behind NAT, the forwarded port may arrive on any interface.
        var bound = listen.Host.Length > 0
            ? listen
            : listen with { Host = advertise is { IsLoopback: false } ? "0.0.0.0" : HostOnRoute() };
        return new NodeAddress(
            bound, advertise ?? (bound.IsWildcard ? bound with { Host = HostOnRoute() } : bound), credentials);
    }

    private string HostOnRoute()
    {
        foreach (var coordinator in coordinators.SkipLast(1))
        {
            try
            {
                return coordinator.OwnHostToward();
            }
            catch (SocketException)
            {
                // Another may have a route; the last one's failure is reported.
            }
        }

        return coordinators[^1].OwnHostToward();
    }
}
