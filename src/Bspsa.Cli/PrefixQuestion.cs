using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Core;
using Bspsa.Reports.Documents;
using Bspsa.Web.Api;

namespace Bspsa.Cli;

/// <summary>
/// A prefix names a tune, but a mistyped name may be the prefix of another. So someone at a terminal is asked before a
/// command acts on one. A script is not.
/// </summary>
internal static class PrefixQuestion
{
    /// <summary>Returns the whole name.</summary>
    /// <exception cref="InputException">The answer is no.</exception>
    public static string Ask(string verb, string given, string whole)
    {
        if (whole == given || Console.IsInputRedirected || Console.IsErrorRedirected)
        {
            return whole;
        }

        return Terminal.Agrees($"There is no '{given}'. {verb} '{whole}'?")
            ? whole
            : throw new InputException($"'{whole}' is left as it is");
    }

    public static async Task<string> AskAsync(string verb, string given, ApiClient api)
    {
        if (Console.IsInputRedirected)
        {
            return given;
        }

        var status = await api.GetAsync<StatusDocument>(TuneRoutes.PathOf(given), CancellationToken.None);
        return Ask(verb, given, status.Name);
    }
}
