using System.Text.Json;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cluster;
using Bspsa.Cluster.Coordinators;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Storage;
using Bspsa.Web.Api.Documents;

namespace Bspsa.Cli.Commands;

internal static class InviteCommand
{
    private const string DefaultFile = "bspsa.invite";

    private static readonly Setting Out = new("out", "FILE", $"Where to write it. Default: {DefaultFile}");
    private static readonly Setting Admin = new(
        "admin", null, "Add the API's token, so that its holder can submit tunes, and so run programs here");

    public static readonly CommandDefinition Definition = new(
        "invite",
        "Write the one file that a worker on another machine needs: the coordinators' addresses, and a certificate",
        ["invite", "invite --admin --out laptop.invite"],
        null,
        [Out, Admin, .. Keys.Store],
        Run);

    private static Task<ExitCode> Run(Invocation invocation)
    {
        var flags = invocation.Flags;
        var (path, isAdmin) = (flags.Path(Out) ?? Path.GetFullPath(DefaultFile), flags.Switch(Admin));
        using var database = Stores.Find(flags);
        flags.ThrowIfAnyProblem();
        if (database is null || CoordinatorNote.Known(database) is not [var latest, ..] known)
        {
            throw new InputException(
                "no coordinator has run on this store yet, so there is no address to invite to; "
                + "start `bspsa serve --listen 0.0.0.0` first");
        }

        var coordinators = known.Where(note => note.UsesTls == latest.UsesTls).ToList();
        var credentials = Authority.Of(new Notes(database)).IssueForWorker();
        var invite = new Invite(
            Invite.CurrentFormat,
            [.. coordinators.Select(note => note.Cluster)],
            latest.UsesTls,
            credentials.Authority,
            credentials.Identity,
            isAdmin ? [.. coordinators.Select(note => note.Api)] : null,
            isAdmin ? CoordinatorNote.Token(database) : null);
        try
        {
            PrivateFile.Write(path, JsonSerializer.Serialize(invite, Json.Readable) + "\n", replace: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"cannot write {path}; check that its folder exists and is writable, or give another --out");
        }

        Terminal.Say(
            $"Wrote {path}, for {string.Join(" and ", invite.Coordinators)}. It holds a private key: "
            + "copy it as you would a password.");
        Terminal.Say(Endpoint.Parse(latest.Cluster, NodeSettings.DefaultCluster)?.IsLoopback == true
            ? "note: that is a loopback address, which no other machine can reach; for those, "
                + "run `bspsa serve --listen 0.0.0.0` and invite again"
            : "On the other machine: "
                + $"bspsa {(isAdmin ? "status" : "worker --engine PATH")} --invite {Path.GetFileName(path)}");
        return Task.FromResult(ExitCode.Done);
    }
}
