using Bspsa.Matches.Processes;

namespace Bspsa.Actors.Protocol;

internal sealed partial class ProgramSpec
{
    public Launch ToLaunch() => Launch.Of(Path, Arguments, Directory);
}
