using Bspsa.Builds.Building;
using Bspsa.Core;
using Bspsa.Matches.Checking;

namespace Bspsa.Planning.Engines;

/// <summary>
/// Finds out whether an engine plays the network that it was given. Builds and engines ignore one in silence.
/// </summary>
internal static class NetworkCheck
{
    public const string Option = "EvalFile";

    private static readonly TimeSpan SearchTime = TimeSpan.FromMilliseconds(30);

    /// <summary>A note, unless the network is inside the engine, or naming it changes the search.</summary>
    public static IEnumerable<string> Doubt(Contender one, string side, string? network, CancellationToken cancellation)
    {
        if (network is null || Network.IsIn(one.Program.MainFile, network))
        {
            return [];
        }

        return WhyInDoubt(one, cancellation) is { } why
            ? [$"cannot tell whether {side} plays the network {network}: its file lacks those bytes, and {why}"]
            : [];
    }

    /// <exception cref="InputException">The sides have two networks, and search identically.</exception>
    public static void RequireDifference(Contender plus, Contender minus, CancellationToken cancellation)
    {
        var plusBench = plus.Program.Source?.Recipe.Bench ?? 0;
        var minusBench = minus.Program.Source?.Recipe.Bench ?? 0;
        var benchesDiffer = plusBench != 0 && minusBench != 0 && plusBench != minusBench;
        if (NetworkOf(plus) != NetworkOf(minus) && !benchesDiffer && IsSame(plus, minus, cancellation) == true)
        {
            throw new InputException(
                "the two sides were given different networks, and search identically, so they play the same one. "
                + $"Check that the build uses EVALFILE, or that the engine loads the file that {Option} names");
        }
    }

    private static string? WhyInDoubt(Contender one, CancellationToken cancellation)
    {
        if (!one.Rules.Options.Keys.Contains(Option, StringComparer.OrdinalIgnoreCase))
        {
            return $"it has no option {Option}";
        }

        return IsSame(one, one.Without([Option]), cancellation) switch
        {
            true => $"it searches alike with and without {Option}",
            false => null,
            null => "its searches cannot be compared",
        };
    }

    /// <summary>The digest of the network that it was given, or null.</summary>
    private static string? NetworkOf(Contender one)
    {
        if (one.Program.Source?.Recipe.Network is { Length: > 0 } built)
        {
            return built;
        }

        return one.Rules.Options.ContainsKey(Option) ? one.Program.Files.GetValueOrDefault(Option) : null;
    }

    /// <summary>Null if the first does not repeat its searches, or cannot do them.</summary>
    private static bool? IsSame(Contender one, Contender other, CancellationToken cancellation)
    {
        SearchPrint? print = null;
        try
        {
            print = SearchPrint.Take(one.ToSubject(), SearchTime, cancellation);
            return print.IsDeterministic ? print.IsSharedBy(other.ToSubject()) : null;
        }
        catch (InputException)
        {
            // An engine may not run at all without its network.
            return print is null ? null : false;
        }
    }
}
