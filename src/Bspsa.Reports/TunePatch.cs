using Bspsa.Builds.Applying;
using Bspsa.Builds.Git;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Reports.Documents;
using Bspsa.Reports.Improving;
using Bspsa.Tunes;

namespace Bspsa.Reports;

/// <summary>The change that <c>apply</c> would make to a tune's own commit, for <c>git am</c>.</summary>
internal static class TunePatch
{
    /// <summary>It builds nothing, so only a commit that has been tested has a bench count. Blocks.</summary>
    /// <exception cref="InputException">The tune has no commit, or nothing to write.</exception>
    public static string Of(TuneStatus status, JobCommit? tested = null)
    {
        var tune = StatusDocument.Of(status);
        if (status.Spec.Program.Source is not { } stored)
        {
            throw new InputException(
                $"'{tune.Name}' was not built from a commit, so it has no patch; use `bspsa apply`");
        }

        using var held = Recipes.Hold(stored.Recipe);
        var source = new SourceResolver(new PlanningContext(Say: _ => { })).Restore(stored, isBase: false).Source;
        var values = new TunedValues(tune);
        var tree = NumberList.TreeOf(source.Recipe);
        var edit = SourceEdit.OfCommit(tree, values.ByName, source.Recipe.Folder, values.NumbersOf(source)?.ToSited());
        var missed = edit.Placements.Where(one => one.Site is null && values.HasMoved(one.Name))
            .Select(one => $"'{one.Name}' was not written: {one.Remark}.");
        string[] body = [.. values.Facts, .. missed];
        return SourcePatch.Of(edit, values.Subject, tested?.Body ?? string.Join('\n', body))
            ?? throw new InputException($"'{tune.Name}' has moved no value that can be written, so its patch is empty");
    }
}
