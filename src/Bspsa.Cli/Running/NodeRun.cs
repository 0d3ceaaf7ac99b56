using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Workers;
using Bspsa.Cli.Remote;
using Bspsa.Planning.Settings;

namespace Bspsa.Cli.Running;

/// <summary>The life of a <c>serve</c> or <c>worker</c> process.</summary>
internal static class NodeRun
{
    public static IActorRef StartWorker(
        ActorSystem system, GivenSettings settings, ProgramChooser chooser, IActorRef builds, NodeLogs logs)
    {
        var name = settings.Text(NodeSettings.NodeName) ?? Environment.MachineName;
        return system.ActorOf(Worker.Named(name, chooser.SetUp, builds, logs));
    }

    /// <summary>Runs a node until a signal, lets its worker hand in the pairs in progress, and then stops it.</summary>
    public static async Task<ExitCode> UntilSignalAsync(
        IActorRef? worker, StopSignals signals, Func<CancellationToken, Task> run)
    {
        using var stop = new CancellationTokenSource();
        var running = run(stop.Token);
        await Task.WhenAny(running, DrainedAsync(worker, signals));
        await stop.CancelAsync();
        await running;
        return signals.ExitCode;
    }

    /// <summary>
    /// Ends after a signal, once the pairs in progress are handed in. At an abort, they are given up.
    /// </summary>
    public static async Task DrainedAsync(IActorRef? worker, StopSignals signals)
    {
        await Task.WhenAny(Task.Delay(Timeout.Infinite, signals.Drain));
        await Task.WhenAny(worker?.Ask(new Worker.Drain(), signals.Abort) ?? Task.CompletedTask);
    }
}
