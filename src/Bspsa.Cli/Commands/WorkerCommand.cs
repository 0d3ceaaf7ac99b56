using Akka.Actor;
using Bspsa.Actors;
using Bspsa.Actors.Building;
using Bspsa.Actors.Workers;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cli.Running;
using Bspsa.Cluster.Links;
using Bspsa.Planning;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cli.Commands;

internal static class WorkerCommand
{
    private static readonly Setting Engine =
        new("engine", "PATH", "An engine that this worker may run; repeat for more") { IsRepeatable = true };
    private static readonly Setting Judge =
        new("judge", "COMMAND", "A judge that this worker may run; repeat for more") { IsRepeatable = true };

    private static readonly Setting AcceptBuilds = new(
        "accept-builds", null, "Build and run whatever source the coordinator sends. Only for one that you trust");

    private static readonly Setting Join = new(
        "join",
        "HOST:PORT",
        $"A coordinator; repeat for its standbys. Default: the invite's, or {NodeSettings.DefaultCluster}")
    {
        IsRepeatable = true,
    };

    private const string Unused = "Accepted, and unused: a worker only dials out";

    private static readonly Setting Listen = Keys.Listen with { Help = Unused };
    private static readonly Setting Advertise = NodeSettings.Advertise with { Help = Unused };

    public static readonly CommandDefinition Definition = new(
        "worker",
        "Play games for a coordinator. It runs only what is allowed here, and waits for a coordinator that is away",
        [
            "worker --invite bspsa.invite --accept-builds",
            "worker --invite bspsa.invite --engine ./my-engine",
            "worker --engine stockfish        (for a coordinator on this machine)",
        ],
        null,
        [
            Invite.Flag, Join, AcceptBuilds, Engine, Keys.EngineArg, Judge, Keys.Concurrency, Listen, Advertise,
            NodeSettings.NodeName, NodeSettings.LogFormat,
        ],
        RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var flags = invocation.Flags;
        var arguments = flags.All(Keys.EngineArg).Select(given => given.Text);
        var engines = flags.All(Engine)
            .Select(given => flags.Problems.Attempt(() => ProgramLocator.Engine(given, arguments)))
            .OfType<ProgramSpec>().ToList();
        var judges = flags.All(Judge).Select(given => flags.Problems.Attempt(() => ProgramLocator.Judge(given)))
            .OfType<ProgramSpec>().ToList();
        var cache = flags.Switch(AcceptBuilds) ? BuildCache.OfThisUser() : null;
        if (!flags.Has(Engine) && !flags.Has(Judge) && cache is null)
        {
            flags.Complain("say what this worker may run: give --engine PATH, --judge COMMAND or --accept-builds");
        }

        using var logs = NodeSettings.ReadLogs(flags);
        var log = logs.CreateLogger(PlainLogs.Ours);
        var uplink = ReadUplink(flags, log);
        var sent = cache is null ? null : new SentBuilds(cache, uplink.Fetch);
        IReadOnlyList<ProgramSpec> Allowed(JobPart part, PlanningContext context) => part switch
        {
            { Job.Games: null } => judges,
            { Recipe: not null } when sent is not null => [sent.Build(part, context)],
            _ => engines,
        };
        var chooser = new ProgramChooser(Allowed, Changes.ReadConcurrency(flags));
        flags.ThrowIfAnyProblem();

        GitPrompts.Forbid();
        using var signals = new StopSignals();
        await using var local = await ActorHost.StartLocalAsync(database: null, logs);
        var builds = local.System.ActorOf<BuildQueue>();
        var worker = NodeRun.StartWorker(local.System, flags, chooser, builds, new NodeLogs(log, log, logs));
        return await NodeRun.UntilSignalAsync(
            worker, signals, stop => uplink.KeepAsync(local.System, worker, stop));
    }

    private static Uplink ReadUplink(GivenSettings flags, ILogger log)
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

        return new Uplink(coordinators, invite is { Tls: true } ? invite.ToCredentials() : null, log);
    }
}
