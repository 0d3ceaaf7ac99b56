using System.Text;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Tests;

public sealed class CorePinTests
{
    [Fact]
    public async Task Pinned_threads_children_each_get_a_core_and_other_threads_keep_theirs()
    {
        var everyCore = CoresOfAChild();
        var count = File.ReadLines("/proc/self/status")
            .Single(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal))
            .Split('\t')[1].Split(',').Sum(word => int.PopCount(Convert.ToInt32(word, 16)));
        using var allPinned = new Barrier(count);

        var pinned = await Task.WhenAll(Enumerable.Range(0, count).Select(_ => Task.Factory.StartNew(
            () =>
            {
                using var pin = new CorePin();
                allPinned.SignalAndWait();
                return CoresOfAChild();
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)));

        Assert.All(pinned, cores => Assert.Matches(@"^\d+$", cores));
        Assert.Distinct(pinned);
        Assert.Equal(everyCore, CoresOfAChild());
        Assert.Equal((false, count > 1, false), (CorePin.Suits(1), CorePin.Suits(count), CorePin.Suits(count + 1)));
    }

    private static string CoresOfAChild()
    {
        var launch = new Launch("/bin/sh", ["-c", "grep Cpus_allowed_list /proc/self/status | cut -f2"], "/");
        using var channel = new LineChannel(IChildProcess.Start(launch), CancellationToken.None);
        channel.Expect("line", TimeSpan.FromMinutes(1));
        return Encoding.ASCII.GetString(channel.ReadLine());
    }
}
