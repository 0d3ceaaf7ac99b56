using Akka.Actor;
using Bspsa.Cli.Remote;
using Bspsa.Cluster;
using Bspsa.Cluster.Workers;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Cli.Running;

/// <summary>The life of a <c>serve</c> or <c>worker</c> process.</summary>
internal static class NodeRun
{
    public static IActorRef StartWorker(
        ActorSystem system, GivenSettings settings, Workbench workbench, NodeLogs logs)
    {
        var name = settings.Text(NodeSettings.NodeName) ?? Environment.MachineName;
        Func<Job, CancellationToken, Equipment> equip = workbench.Equip;
        return system.ActorOf(Props.Create(() => new Worker(name, equip, logs)));
    }

    /// <summary>Runs a node until a signal, lets its worker hand in the pairs in progress, and then stops it.</summary>
    public static async Task<ExitCode> UntilSignalAsync(
        IActorRef? worker, StopSignals signals, Func<CancellationToken, Task> run)
    {
        using var stop = new CancellationTokenSource();
        var running = run(stop.Token);
        await Task.WhenAny(running, Task.Delay(Timeout.Infinite, signals.Drain));
        while (worker is not null && !running.IsCompleted
            && !signals.Abort.IsCancellationRequested && !await worker.Ask<bool>(new Worker.Drain()))
        {
            await Task.Delay(TimeSpan.FromMilliseconds(100));
        }

        await stop.CancelAsync();
        await running;
        return signals.ExitCode;
    }
}
