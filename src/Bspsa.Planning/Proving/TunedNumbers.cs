using Bspsa.Builds.Numbers;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Protocol;

namespace Bspsa.Planning.Proving;

/// <summary>A tune's numbers with the values that it found, and the commit that their sites are of.</summary>
/// <param name="Source">Its files are in the cache.</param>
/// <param name="Numbers">Each starts at what that commit holds.</param>
/// <param name="Values">One for each.</param>
internal sealed record TunedNumbers(
    SourceSpec Source, IReadOnlyList<ParameterSpec> Numbers, IReadOnlyList<double> Values)
{
    /// <summary>Takes the commit from its repository if the cache lacks it. Nothing is built. Blocks.</summary>
    public static SourceSpec Fetch(TunedEngine tuned, PlanningContext context)
    {
        using var pipeline = new Pipeline(context, new Problems(), tuned.Rules.Timeout);
        return pipeline.Resolve(tuned.Engine, baseEngine: null, stored: null, storedBase: null).Source
            ?? throw new InputException("numbers in the source are proved by building it; leave out --engine");
    }

    public SitedValues ToSited() =>
        new(NumberList.TreeOf(Source.Recipe), Source.Commit, [.. Numbers.Select(one => one.ToSitedNumber())], Values);
}
