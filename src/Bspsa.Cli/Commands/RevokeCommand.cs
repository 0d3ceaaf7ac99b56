using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Cluster.Coordinators;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Storage;

namespace Bspsa.Cli.Commands;

internal static class RevokeCommand
{
    public static readonly CommandDefinition Definition = new(
        "revoke",
        "Revoke one invite. Its workers are cut off within seconds, and the others go on",
        ["revoke attic", "revoke old/bspsa.invite"],
        new Operand("INVITE", "Its name, as `bspsa invite --list` shows it, or a copy of its file"),
        Keys.Store,
        Run);

    private static Task<ExitCode> Run(Invocation invocation)
    {
        var given = invocation.Operand
            ?? throw new InputException("say which invite; `bspsa invite --list` names them");
        using var database = Stores.Require(invocation.Flags);
        var notes = new Notes(database);
        var invites = new Invites(notes);
        var all = invites.Read();
        var named = all.Where(invite => invite.Name == given).ToList();
        if (named is [] && File.Exists(given))
        {
            var file = Invite.Read(given);
            using var certificate = file.ToCredentials().LoadIdentity();
            if (!Credentials.IsSignedBy(Authority.Of(notes).RootPem, certificate))
            {
                throw new InputException($"{given} is an invite to another store");
            }

            named.Add(invites.Of(certificate)!);
            if (file.Token == new ApiTokens(notes).Full)
            {
                Terminal.Say("warning: it holds the store's own token, which stays good until you replace it");
            }
        }

        if (named is [])
        {
            var advice = GivenSettings.Suggest(given, all.Select(one => one.Name), "`bspsa invite --list` names them");
            throw new InputException($"there is no invite '{given}'{advice}");
        }

        foreach (var invite in named)
        {
            invites.Write(invite with { IsRevoked = true });
        }

        Terminal.Say($"Revoked the invite '{named[0].Name}'.");
        if (CoordinatorNote.LastActive(database) is { UsesTls: false })
        {
            Terminal.Say(
                "warning: that has no effect on workers yet. The coordinator runs on loopback without --tls, so it "
                + "asks them for no invite. Stop the worker, or restart `bspsa serve` with --tls");
        }

        return Task.FromResult(ExitCode.Done);
    }
}
