using Bspsa.Planning.Requests;
using Bspsa.Reports.Improving;

namespace Bspsa.Actors.Hosting;

/// <summary>An order for an improvement goes to its present step. Only its hours are kept with its tune.</summary>
internal static class JobOrders
{
    /// <summary>Where the job has no step that plays, this is its tune.</summary>
    public static string NameOfStep(ImproveJob job) => job.Next is { IsInstant: false } step ? step.Name : job.Name;

    /// <summary>Even with no change, it has a coordinator look for the job's next step.</summary>
    public static Order ToExtend(ImproveJob job, Budget? budget) => new Change(job.Name, new Amendment(Budget: budget));

    /// <summary>Takes the step, or wakes it.</summary>
    public static Order ToTake(JobStep step, Changes changes)
    {
        if (step.IsInstant)
        {
            return new Change(step.Name, Amendment.None);
        }

        // The games that are saved are the tune's.
        var pgn = JobTest.IsOne(step.Name) ? null : changes.PgnPath;
        var request = new ResumeRequest(step.Name, changes with { Budget = null, PgnPath = pgn });
        return new Start(request) { IsDetached = true };
    }

    /// <summary>For a coordinator, which takes the later steps by itself.</summary>
    public static IEnumerable<Order> ToGoOn(ImproveJob job, Changes changes)
    {
        yield return ToExtend(job, changes.Budget);
        if (job.Next is { IsHalted: true } halted)
        {
            yield return ToTake(halted, changes);
        }
        else if (changes.Priority is not null)
        {
            yield return new Change(NameOfStep(job), new Amendment(Priority: changes.Priority));
        }
    }
}
