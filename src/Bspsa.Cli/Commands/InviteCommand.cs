using System.Text.Json;
using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cluster.Coordinators;
using Bspsa.Cluster.Links;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Bspsa.Storage;

namespace Bspsa.Cli.Commands;

internal static class InviteCommand
{
    private const string DefaultFile = "bspsa.invite";

    private static readonly Setting Out = new("out", "FILE", $"Where to write it. Default: {DefaultFile}");
    private static readonly Setting Admin = new(
        "admin", null, "Add a token for the API, so that its holder can submit tunes, and so run programs here");

    private static readonly Setting Name =
        Keys.Name with { Help = "Whose it is, to revoke it by. Default: the file's" };

    private static readonly Setting List = new("list", null, "List the invites, and write none");

    public static readonly CommandDefinition Definition = new(
        "invite",
        "Write the one file that a worker on another machine needs: the coordinators' addresses, and a certificate",
        ["invite --name attic", "invite --admin --out laptop.invite", "invite --list"],
        null,
        [Name, Out, Admin, List, .. Keys.Store],
        Run);

    private static Task<ExitCode> Run(Invocation invocation)
    {
        var flags = invocation.Flags;
        var path = flags.Path(Out) ?? Path.GetFullPath(DefaultFile);
        var isAdmin = flags.Switch(Admin);
        using var database = Stores.Find(flags);
        flags.ThrowIfAnyProblem();
        if (database is null || CoordinatorNote.Known(database) is not [var latest, ..] known)
        {
            throw new InputException(
                "no coordinator has run on this store yet, so there is no address to invite to; "
                + "start `bspsa serve --listen 0.0.0.0` first");
        }

        var invites = new Invites(new Notes(database));
        if (flags.Switch(List))
        {
            Console.WriteLine(string.Join('\n', Lines(invites.Read())));
            return Task.FromResult(ExitCode.Done);
        }

        var name = FreeName(flags, path, invites.Read());
        var coordinators = known.Where(note => note.UsesTls == latest.UsesTls).ToList();
        var credentials = Authority.Of(new Notes(database)).IssueForWorker();
        var invite = new Invite(
            Invite.CurrentFormat,
            [.. coordinators.Select(note => note.Cluster)],
            latest.UsesTls,
            credentials.Authority,
            credentials.Identity,
            isAdmin ? [.. coordinators.Select(note => note.Api)] : null,
            isAdmin ? ApiTokens.New() : null);
        try
        {
            PrivateFile.Write(path, JsonSerializer.Serialize(invite, Json.Readable) + "\n", replace: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"cannot write {path}; check that its folder exists and is writable, or give another --out");
        }

        using var identity = credentials.LoadIdentity();
        var tokenHash = invite.Token is null ? null : ApiTokens.Hash(invite.Token);
        invites.Write(new InviteRecord(name, Invites.FingerprintOf(identity), DateTime.UtcNow, tokenHash));
        Terminal.Say(
            $"Wrote {path}, the invite '{name}' to {string.Join(" and ", invite.Coordinators)}. "
            + "It holds a private key: copy it as you would a password.");
        Terminal.Say(Endpoint.Parse(latest.Cluster, NodeSettings.DefaultCluster)?.IsLoopback == true
            ? "note: that is a loopback address, which no other machine can reach; for those, "
                + "run `bspsa serve --listen 0.0.0.0` and invite again"
            : "On the other machine: "
                + $"bspsa {(isAdmin ? "status" : "worker --engine PATH")} --invite {Path.GetFileName(path)}");
        return Task.FromResult(ExitCode.Done);
    }

    private static string FreeName(GivenSettings flags, string path, IReadOnlyList<InviteRecord> invites)
    {
        bool IsFree(string name) => !invites.Any(invite => invite.Name == name && !invite.IsRevoked);
        if (!flags.Has(Name))
        {
            return NumberedNames.From(Path.GetFileNameWithoutExtension(path)).First(IsFree);
        }

        var given = TuneName.Read(flags);
        return IsFree(given) ? given : throw new InputException(
            $"there is already an invite '{given}'; give another --name, or run `bspsa revoke` on it first");
    }

    private static IEnumerable<string> Lines(IReadOnlyList<InviteRecord> invites) => TextTable.Lines(
        ["invite ", "made ", "for ", " "],
        [
            .. invites.Select(invite => new[]
            {
                invite.Name, $"{invite.Made:yyyy-MM-dd}", invite.TokenHash is null ? "workers" : "workers and the API",
                invite.IsRevoked ? "revoked" : "",
            }),
        ]);
}
