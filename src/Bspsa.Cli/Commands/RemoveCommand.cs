using Bspsa.Cli.Display;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Storage;

namespace Bspsa.Cli.Commands;

internal static class RemoveCommand
{
    private static readonly Setting Yes = new("yes", null, "Do not ask first");

    public static readonly CommandDefinition Definition = new(
        "remove",
        "Delete a tune that is not running, with its verifications, and free its space. Its PGN file stays",
        ["remove demo", "remove demo --yes"],
        Operand.TuneName,
        [Yes, .. Keys.Store],
        Run);

    private static Task<ExitCode> Run(Invocation invocation)
    {
        using var database = Stores.Require(invocation.Flags);
        var name = invocation.Name;
        var names = TuneRemoval.ClaimFamily(database, name) ?? throw new TuneCatalogue(database).Unknown(name);
        if (!invocation.Flags.Switch(Yes))
        {
            var verifications = names.Count > 1 ? " and its verifications" : "";
            if (!Terminal.Agrees($"Delete '{name}'{verifications} from {database.Location} for good?"))
            {
                throw new InputException($"'{name}' is kept; answer y, or give --yes");
            }
        }

        var isFreed = TuneRemoval.Delete(database, names);
        Terminal.Say($"Removed '{name}'.{(isFreed ? "" : " The store could not shrink, and will reuse the room.")}");
        return Task.FromResult(ExitCode.Done);
    }
}
