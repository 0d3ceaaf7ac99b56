using Bspsa.Builds.Git;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Protocol;

namespace Bspsa.Reports.Improving;

/// <summary>The commit of an improvement's present round, whose test must have begun.</summary>
internal sealed class JobCommit(ImproveJob job)
{
    private readonly TuneSpec _test = job.Test.Status!.Spec;

    public string Subject => job.Values.Subject;

    public string Body => string.Join("\n\n", Paragraphs());

    /// <summary>Makes its branch, or says why it cannot. A URL's commit is only exported. Blocks.</summary>
    public Delivery Deliver()
    {
        var stored = _test.Program.Source;
        if (GitRepository.IsUrl(stored.Repo))
        {
            return new Delivery();
        }

        try
        {
            using var held = Recipes.Hold(stored.Recipe);
            new SourceResolver(new PlanningContext(Say: _ => { })).Restore(stored, isBase: false);
            var tree = NumberList.TreeOf(stored.Recipe);
            var files = stored.Edits.Select(edit => edit.Path).Distinct().Select(tree.Read)
                .ToDictionary(file => file.Name, file => file.Bytes(file.Text));
            var (branch, commit) = new NewBranch(stored.Repo, CancellationToken.None)
                .Make(job.Name, stored.Commit, files, $"{Subject}\n\n{Body}");
            return new Delivery { Branch = branch, Commit = commit };
        }
        catch (Exception trouble) when (trouble is InputException or IOException or UnauthorizedAccessException)
        {
            return new Delivery { Trouble = trouble.Message };
        }
    }

    private IEnumerable<string> Paragraphs()
    {
        var tune = job.Tune;
        yield return $"bspsa moved {job.Values.Moved} of {tune.Spec.Parameters.Count} parameters in "
            + $"{2 * tune.PairsDone} games at {tune.Spec.Games.Limit.Text}.";
        foreach (var test in new[] { job.Test, job.Longer })
        {
            if (test.Match is { Block: { } block })
            {
                var title = $"Against its parent at {test.Status!.Spec.Games.Limit.Text}:";
                yield return string.Join('\n', block.Prepend(title));
            }
        }

        foreach (var doubt in _test.Candidate.Unproved)
        {
            yield return $"Not proved: {doubt}.";
        }

        if (_test.Program.Source.Recipe.Bench is > 0 and var bench)
        {
            yield return $"Bench: {bench}";
        }
    }
}
