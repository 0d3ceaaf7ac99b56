using Bspsa.Actors;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Cluster;
using Bspsa.Cluster.Workers;
using Bspsa.Planning;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Cli.Commands;

internal static class WorkerCommand
{
    private static readonly Setting Engine =
        new("engine", "PATH", "An engine that this worker may run; repeat for more") { IsRepeatable = true };
    private static readonly Setting Judge =
        new("judge", "COMMAND", "A judge that this worker may run; repeat for more") { IsRepeatable = true };

    private static readonly Setting Join = new(
        "join",
        "HOST:PORT",
        $"A coordinator; repeat for its standbys. Default: the invite's, or {NodeSettings.DefaultCluster}")
    {
        IsRepeatable = true,
    };

    private static readonly Setting Listen = new(
        "listen", "[HOST:]PORT", "Where this node listens. Default: any free port, on the route to the coordinator");

    public static readonly CommandDefinition Definition = new(
        "worker",
        "Play games for a coordinator. It runs only the programs named here, and waits for a coordinator that is away",
        [
            "worker --invite bspsa.invite --engine ./my-engine",
            "worker --engine stockfish        (for a coordinator on this machine)",
        ],
        null,
        [
            Invite.Flag, Join, Engine, Keys.EngineArg, Judge, Keys.Concurrency, Listen, NodeSettings.Advertise,
            NodeSettings.NodeName, NodeSettings.LogFormat,
        ],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        var membership = ReadMembership(flags);
        var arguments = flags.All(Keys.EngineArg).Select(given => given.Text);
        var engines = flags.All(Engine).Select(given => flags.Attempt(() => ProgramLocator.Engine(given, arguments)))
            .OfType<ProgramSpec>().ToList();
        var judges = flags.All(Judge).Select(given => flags.Attempt(() => ProgramLocator.Judge(given)))
            .OfType<ProgramSpec>().ToList();
        if (!flags.Has(Engine) && !flags.Has(Judge))
        {
            flags.Complain("say what this worker may run: give --engine PATH, or --judge COMMAND");
        }

        var workbench = new Workbench(
            (job, _) => job.Games is null ? judges : engines, PlayPlan.ReadConcurrency(flags));
        using var logs = NodeSettings.ReadLogs(flags);
        var log = logs.CreateLogger(PlainLogs.Ours);
        flags.ThrowIfAnyProblem();

        using var signals = new StopSignals();
        await using var local = await ActorHost.StartLocalAsync(database: null, logs);
        var worker = NodeRun.StartWorker(local.System, flags, workbench, log);
        return await NodeRun.UntilSignalAsync(
            worker, signals, stop => membership.KeepAsync(worker, logs, log, stop));
    }

    private static Membership ReadMembership(GivenSettings flags)
    {
        var invite = Invite.Read(flags);
        var named = flags.Has(Join)
            ? flags.All(Join).Select(given => given.Text)
            : invite?.Coordinators ?? [$"{NodeSettings.DefaultCluster}"];
        var coordinators = new List<Endpoint>();
        foreach (var text in named)
        {
            if (Endpoint.Parse(text, NodeSettings.DefaultCluster) is not { Port: > 0 } coordinator)
            {
                flags.Complain($"--join must be HOST:PORT, not '{text}'");
            }
            else if (!coordinator.IsLoopback && invite?.Tls != true)
            {
                flags.Complain(
                    $"{coordinator} is off loopback, so it needs mutual TLS: run `bspsa invite` there, "
                    + "and give its file with --invite");
            }
            else
            {
                coordinators.Add(coordinator);
            }
        }

        // An empty host is filled in from the route, each time that we join.
        var listen = flags.Text(Listen) is { } port && ushort.TryParse(port, out var number)
            ? new Endpoint("", number)
            : NodeSettings.ReadBound(flags, Listen, new Endpoint("", 0));
        var advertise = NodeSettings.ReadEndpoint(flags, NodeSettings.Advertise, new Endpoint("", listen?.Port ?? 0));
        return new Membership(
            coordinators,
            listen ?? new Endpoint("", advertise?.Port ?? 0),
            advertise,
            invite is { Tls: true } ? invite.ToCredentials() : null);
    }
}
