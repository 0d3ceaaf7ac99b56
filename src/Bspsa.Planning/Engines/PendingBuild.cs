using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>A source whose settings, commit and message have been read, and which only remains to be built.</summary>
/// <param name="Source">Its recipe has no count yet, unless that is stored.</param>
/// <param name="Settings">Its side's.</param>
/// <param name="RunsBench">Whether the count is yet to be found.</param>
/// <param name="Promised">What the bench must count.</param>
/// <param name="Omissions">Why submodules were left out.</param>
internal sealed record PendingBuild(
    SourceSpec Source, GivenSettings Settings, bool RunsBench, long? Promised, List<string> Omissions)
{
    /// <summary>Blocks.</summary>
    public ProgramSpec Build(ICollection<string> notes, CancellationToken cancellation)
    {
        Settings.OnBuild();
        var (cache, recipe) = (BuildCache.OfThisUser(), Source.Recipe);
        var side = new Side(recipe.Label, Settings.IsBase);
        ProgramSpec program;
        try
        {
            program = SourcePlanner.Restore(Source, Settings.OnStep, cancellation, Settings.IsBase);
        }
        catch (InputException failure) when (Omissions is not [])
        {
            throw new InputException(
                string.Join('\n', [failure.Message, .. Omissions.Select(one => $"It may be because {one}.")]));
        }

        Omissions.ForEach(omission => notes.Add($"in {side}, {omission}"));
        if (!RunsBench)
        {
            return program;
        }

        recipe.Bench = new Builder(cache, recipe.ToRecipe(), side, Settings.OnStep, cancellation)
            .BenchCount(program.ToLaunch());
        if (Promised is not null && Promised != recipe.Bench)
        {
            var counted = recipe.Bench == 0 ? "gives no node count" : $"counts {recipe.Bench} nodes";
            var (flag, where) = (side.Flag("bench"), Settings.One(Keys.Bench)?.Where ?? "its commit message");
            throw new InputException(
                $"the bench of {side} {counted}, and {where} says {Promised}. Correct that, or check the network; "
                + $"{flag} N or {flag} off overrides the message");
        }

        if (recipe.Bench == 0)
        {
            notes.Add($"{side} has no bench, so machines' builds are compared only by a short search");
        }

        return program;
    }
}
