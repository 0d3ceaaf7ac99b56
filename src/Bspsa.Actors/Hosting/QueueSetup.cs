using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Storage;

namespace Bspsa.Actors.Hosting;

/// <summary>What a queue and its tunes work with.</summary>
/// <param name="Database">Null to keep nothing. If it does not exist, it is made when there is a tune for it.</param>
/// <param name="Planner">Turns requests into plans.</param>
/// <param name="Builds">This machine's.</param>
/// <param name="Board">Where each change is published.</param>
/// <param name="Logs">For the process's news.</param>
internal sealed record QueueSetup(
    Database? Database, IPlanner Planner, IBuildTurns Builds, QueueBoard Board, NodeLogs Logs)
{
    /// <summary>Shows a step of planning. By default, it is logged under the tune's name.</summary>
    public Action<string>? Say { get; init; }
}
