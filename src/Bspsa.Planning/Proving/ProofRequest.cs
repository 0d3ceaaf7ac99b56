using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Proving;

/// <summary>A request to prove a changed source. What it leaves out is as the tune had it.</summary>
/// <param name="Engine">Where the tuned engine is now.</param>
/// <param name="Build">How to build the source.</param>
/// <param name="Network">Its text is a full path.</param>
internal sealed record ProofRequest(Given? Engine, BuildRequest Build, Given? Network)
{
    public static ProofRequest Read(GivenSettings settings) => new(
        settings.One(Keys.Engine),
        BuildRequest.Read(settings, EngineKeys.Own),
        EngineRequest.ReadNetwork(settings, Keys.Network));
}
