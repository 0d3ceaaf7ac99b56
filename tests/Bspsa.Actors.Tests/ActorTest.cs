using Akka.Configuration;
using Akka.TestKit.Xunit2;

namespace Bspsa.Actors.Tests;

/// <summary>A quiet actor system whose every deadline is far off, with a journal in memory.</summary>
public abstract class ActorTest() : TestKit(Settings)
{
    private static readonly Config Settings = ConfigurationFactory.ParseString("""
        akka {
          loglevel = OFF
          stdout-loglevel = OFF
          logger-startup-timeout = 2m
          test { single-expect-default = 2m, default-timeout = 2m, testkit.startup-timeout = 2m }
          persistence {
            snapshot-store.plugin = "akka.persistence.no-snapshot-store"
            journal.plugin = "akka.persistence.journal.test"
            journal.test {
              class = "Akka.Persistence.TestKit.TestJournal, Akka.Persistence.TestKit"
              recovery-event-timeout = 2m
              circuit-breaker { max-failures = 1000, call-timeout = 2m }
            }
          }
        }
        """);

    private protected LogLines Told { get; } = new();
}
