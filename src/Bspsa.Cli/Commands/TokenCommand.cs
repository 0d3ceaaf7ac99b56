using Bspsa.Cluster.Coordinators;
using Bspsa.Planning.Settings;

namespace Bspsa.Cli.Commands;

internal static class TokenCommand
{
    public static readonly CommandDefinition Definition = new(
        "token",
        "Print the API's token, for the dashboard or a script. Whoever has it can run programs on the coordinator",
        ["token"],
        null,
        Keys.Store,
        invocation =>
        {
            using var database = Stores.Require(invocation.Flags);
            Console.WriteLine(CoordinatorNote.Token(database));
            return Task.FromResult(ExitCode.Done);
        });
}
