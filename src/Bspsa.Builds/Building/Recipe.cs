using System.Runtime.InteropServices;
using Bspsa.Builds.Caching;

namespace Bspsa.Builds.Building;

/// <summary>All that decides a build. It names no path of any machine.</summary>
/// <param name="Source">The hash of the packed source.</param>
/// <param name="Network">The hash of the network, or empty.</param>
/// <param name="Folder">Where in the source to build.</param>
/// <param name="Command">For a shell; empty to go by the source's own files.</param>
/// <param name="Binary">What the build makes, relative to the folder; empty to look for it.</param>
internal sealed record Recipe(
    string Source, string Network = "", string Folder = "", string Command = "", string Binary = "")
{
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromMinutes(30);

    public TimeSpan Timeout { get; init; } = DefaultTimeout;

    /// <summary>The family of compilers to use where a machine has it. It is no part of the hash.</summary>
    public string Compiler { get; init; } = "";

    public IReadOnlyList<string> Defines { get; init; } = [];

    /// <summary>The same on every machine.</summary>
    public string Hash => BuildCache.Hash([Source, Network, Folder, Command, Binary, .. Defines]);

    public IEnumerable<string> Blobs => Network == "" ? [Source] : [Source, Network];

    /// <summary>
    /// It holds a build for each toolchain. Machines may share a home folder, and a build may suit only its processor.
    /// </summary>
    public string Entry =>
        BuildCache.Hash("builds", Hash, Environment.MachineName, RuntimeInformation.RuntimeIdentifier);

    public IEnumerable<string> Entries => [.. Blobs, Entry];

    /// <summary>The name that Stockfish gives the network.</summary>
    public string StockfishNetwork => Network == "" ? "" : $"nn-{Network[..12]}.nnue";
}
