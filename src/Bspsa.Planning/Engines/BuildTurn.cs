namespace Bspsa.Planning.Engines;

/// <summary>Whoever decides when this machine may build.</summary>
internal interface IBuildTurns
{
    /// <summary>
    /// Blocks until the builds before this one have ended, and games have left it cores. A build that cannot be told
    /// how many to use <paramref name="needsEveryCore"/>.
    /// </summary>
    BuildTurn Take(bool needsEveryCore, CancellationToken cancellation);
}

/// <summary>The right to build on so many cores, until it is disposed of.</summary>
internal sealed class BuildTurn(int cores, Action end) : IDisposable
{
    /// <summary>For a command that plays no games, and builds one thing at a time.</summary>
    public static IBuildTurns Uncontested { get; } = new WholeMachine();

    public int Cores => cores;

    public void Dispose() => end();

    private sealed class WholeMachine : IBuildTurns
    {
        public BuildTurn Take(bool needsEveryCore, CancellationToken cancellation) =>
            new(Matches.Processes.Cores.Count, end: () => { });
    }
}
