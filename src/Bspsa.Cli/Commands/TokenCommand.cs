using Bspsa.Cluster.Security;
using Bspsa.Planning.Settings;
using Bspsa.Storage;

namespace Bspsa.Cli.Commands;

internal static class TokenCommand
{
    private static readonly Setting ReadOnly = new(
        "read-only", null, "Print the token that can change nothing, for Prometheus and viewers");

    public static readonly CommandDefinition Definition = new(
        "token",
        "Print the API's token, for the dashboard or a script. Whoever has it can run programs on the coordinator",
        ["token", "token --read-only"],
        null,
        [ReadOnly, .. Keys.Store],
        invocation =>
        {
            using var database = Stores.Require(invocation.Flags);
            var tokens = new ApiTokens(new Notes(database));
            Console.WriteLine(invocation.Flags.Switch(ReadOnly) ? tokens.ReadOnly : tokens.Full);
            return Task.FromResult(ExitCode.Done);
        });
}
