using Bspsa.Planning.Requests;
using Bspsa.Protocol;
using Bspsa.Reports.Improving;

namespace Bspsa.Actors.Hosting;

/// <summary>What a closing name has left of its improvement.</summary>
/// <param name="Next">The name that is to carry on, or null if the job has ended or waits for the user.</param>
/// <param name="HasDelivered">Its commit has just been given its branch.</param>
internal sealed record JobHandover(string? Next, bool HasDelivered);

/// <summary>Takes the steps of an improvement that fall to one name, whose lock we hold. Its calls block.</summary>
internal sealed class JobSteps(string name, TuneClaim claim)
{
    /// <summary>The request that begins the test of this name, if that is the job's next step.</summary>
    public Request? BeginTest(Changes changes, bool wakes)
    {
        if (Read() is not { Next: { Kind: StepKind.Commit or StepKind.Confirm } step } job
            || step.Name != name
            || (step.IsHalted && !wakes))
        {
            return null;
        }

        // The record takes the steps of its builds, and any order that comes meanwhile.
        var priority = claim.Tune!.ReadRequest()?.Priority ?? 0;
        claim.Tune.WriteRequest(new RequestRecord { IsTest = true, Priority = priority });
        return job.RequestFor(step, priority > 0 ? changes with { Priority = priority } : changes);
    }

    /// <summary>Takes the job's next step, if that is this name's and needs no engine.</summary>
    public JobHandover? HandOver()
    {
        if (Read() is not { } job)
        {
            return null;
        }

        var step = job.Next;
        var hasDelivered = false;
        if (step is { IsInstant: true } && step.Name == name)
        {
            hasDelivered = step.Kind == StepKind.Deliver;
            claim.Tune!.Append(new TuneAmended { Spec = hasDelivered ? Delivered(job) : job.ForNewRound });
            step = Read()!.Next;
        }

        return new JobHandover(step is { IsHalted: false } ? step.Name : null, hasDelivered);
    }

    private static TuneSpec Delivered(ImproveJob job)
    {
        var spec = job.Longer.Status!.Spec;
        var delivery = new JobCommit(job).Deliver();
        return new TuneSpec(spec) { Candidate = new CandidateSpec(spec.Candidate) { Delivery = delivery } };
    }

    private ImproveJob? Read() => claim.Tune is { } tune ? ImproveJob.Read(tune) : null;
}
