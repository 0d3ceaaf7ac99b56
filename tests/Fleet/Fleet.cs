using System.Diagnostics;
using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Running;
using Bspsa.Actors.Workers;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;
using Bspsa.Matches;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bspsa.Fleets;

/// <summary>
/// Many real workers of one slot in this process, each with a TLS connection and a line of its own. Only their games
/// are make-believe: a pair is a sleep.
/// </summary>
internal sealed class Fleet(ActorHost host, IReadOnlyList<Fleet.Member> members) : IAsyncDisposable
{
    public IReadOnlyList<Member> Members => members;

    public static async Task<Fleet> StartAsync(
        int count, int port, Credentials credentials, TimeSpan roundTrip, TimeSpan pairTime)
    {
        var host = await ActorHost.StartLocalAsync(null, NullLoggerFactory.Instance);
        var members = Enumerable.Range(0, count)
            .Select(i => new Member($"home-{i}", host.System, new SlowLine(port, roundTrip), credentials, pairTime));
        return new Fleet(host, [.. members]);
    }

    /// <summary>Becomes true once each has begun more pairs than it can have had in reserve.</summary>
    public Func<bool> AllPlayAgain()
    {
        var since = Stopwatch.GetTimestamp();
        return () => members.All(member => member.PlaysSince(since));
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var member in members)
        {
            member.Dispose();
        }

        await host.DisposeAsync();
    }

    internal sealed class Member : IDisposable
    {
        private const int PairsThatShowALink = 3;

        private static readonly NodeLogs Quiet =
            new(NullLogger.Instance, NullLogger.Instance, NullLoggerFactory.Instance);

        private readonly Func<Action> _start;
        private readonly long[] _begun = new long[PairsThatShowALink];
        private Action _kill;
        private long _pairs;
        private long _busyTicks;

        public Member(string name, ActorSystem system, SlowLine line, Credentials credentials, TimeSpan pairTime)
        {
            Line = line;
            RunnerSetup SetUp(Protocol.Job job, Planning.PlanningContext context) =>
                new("sleep", new Players(stopping => new Sleeper(this, pairTime, stopping)), Capacity: 1, Slowness: 1);
            _start = () =>
            {
                var life = new CancellationTokenSource();
                var worker = system.ActorOf(Worker.Named(name, SetUp, builds: ActorRefs.Nobody, Quiet));
                _ = new Uplink([new(Endpoint.Loopback, line.Port)], credentials, Quiet.Node)
                    .KeepAsync(system, worker, life.Token);
                return () =>
                {
                    system.Stop(worker);
                    life.Cancel();
                };
            };
            _kill = _start();
        }

        public SlowLine Line { get; }

        /// <summary>Counted as each pair ends.</summary>
        public TimeSpan Busy => TimeSpan.FromTicks(Interlocked.Read(ref _busyTicks));

        /// <summary>As after <c>kill -9</c>: it takes no leave, and forgets all that it held.</summary>
        public void Restart()
        {
            _kill();
            _kill = _start();
        }

        public bool PlaysSince(long timestamp) => _begun.Min() > timestamp;

        public void Dispose()
        {
            _kill();
            Line.Dispose();
        }

        private sealed class Sleeper(Member member, TimeSpan pairTime, CancellationToken stopping) : IPairPlayer
        {
            public PairOutcome Play(Pairing pairing)
            {
                var start = Stopwatch.GetTimestamp();
                member._begun[member._pairs % PairsThatShowALink] = start;
                member._pairs++;
                stopping.WaitHandle.WaitOne(pairTime);
                Interlocked.Add(ref member._busyTicks, Stopwatch.GetElapsedTime(start).Ticks);
                return new PairOutcome((pairing.Seed % 3) - 1, "", []);
            }

            public void Dispose()
            {
            }
        }
    }
}
