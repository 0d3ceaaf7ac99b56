namespace Bspsa.Planning.Engines;

/// <summary>How much of a machine a build wants.</summary>
internal enum BuildSize
{
    OneCore,

    /// <summary>As many as the games can spare.</summary>
    SomeCores,

    /// <summary>It cannot be told how many to use.</summary>
    EveryCore,
}

/// <summary>Whoever decides when this machine may build.</summary>
internal interface IBuildTurns
{
    /// <summary>Blocks until the builds before this one have ended, and games have left it cores.</summary>
    BuildTurn Take(BuildSize size, CancellationToken cancellation);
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
        public BuildTurn Take(BuildSize size, CancellationToken cancellation) =>
            new(Matches.Processes.Cores.Count, end: () => { });
    }
}
