using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Specs;

/// <summary>One build, the plus side, against another.</summary>
internal static class TestExperiment
{
    public static Experiment Of(TestRequest request, Lineup players, Problems problems)
    {
        var engine = players.Engine!;
        var other = players.Base!;
        var forEngine = new EngineOptions(engine.Declaration, problems);
        var forBase = new EngineOptions(other.Declaration, problems);

        // Each side has its own network, and a shared option must suit both.
        forBase.Read(request.Play.Options);
        return new Experiment(new ComparisonSpec { Sprt = SequentialTest.ToSpec(request.Sprt) })
        {
            Options = new SideOptions
            {
                Shared = forEngine.Read(request.Play.Options),
                Plus = forEngine.Read([.. engine.NetworkOption(problems), .. request.NewOptions]),
                Minus = forBase.Read([.. other.NetworkOption(problems), .. request.BaseOptions]),
            },
        };
    }
}
