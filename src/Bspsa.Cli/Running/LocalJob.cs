using Bspsa.Actors.Hosting;
using Bspsa.Cli.Display;
using Bspsa.Core;
using Bspsa.Planning.Requests;
using Bspsa.Reports.Documents;
using Bspsa.Reports.Improving;
using Bspsa.Storage;

namespace Bspsa.Cli.Running;

/// <summary>Takes an improvement's steps in turn on this machine, as a coordinator's queue would by itself.</summary>
internal sealed class LocalJob(LocalRun run, Database database, ImproveRequest request)
{
    private readonly StoredTune _stored = new(database, request.Name);

    /// <summary>Plans a new job, or gives a stored one its hours. Returns the tune that a new one has opened.</summary>
    public async Task<OpenedTune?> OpenAsync()
    {
        if (!database.Exists() || ImproveJob.Read(_stored) is not { } job)
        {
            return await run.OpenAsync(request);
        }

        request.RequireSameAs(job.Tune.Spec);
        await run.Board.ApplyAsync(JobOrders.ToExtend(job, request.Changes.Budget));
        return null;
    }

    /// <summary>Until the job has ended, or a signal has come.</summary>
    /// <exception cref="RunFailedException">A step has failed.</exception>
    public async Task PlayAsync(OpenedTune? first)
    {
        var job = Read();
        if (job.Next is null)
        {
            Terminal.Say($"{job.Name}: already finished; a larger --hours goes on, and a new --name starts afresh");
            return;
        }

        Terminal.Say(string.Join('\n', ImprovementText.Plan(ImprovementDocument.Of(job))));
        if (first is not null)
        {
            await run.PlayAsync(first);
        }

        // A step that is still to be taken after its turn, such as a branch that git refuses, ends the run.
        JobStep? last = null;
        while (run.ExitCode == ExitCode.Done && Read().Next is { } step && !step.Repeats(last))
        {
            await TakeAsync(step);
            last = step;
        }
    }

    private ImproveJob Read() => ImproveJob.Read(_stored)!;

    private async Task TakeAsync(JobStep step)
    {
        if (step.Kind == StepKind.Confirm)
        {
            Terminal.Say($"{request.Name}: the commit has passed its test, and now plays at the longer clock");
        }

        var order = JobOrders.ToTake(step, request.Changes);
        try
        {
            if (order is Start start)
            {
                await run.RunAsync(start.Request);
            }
            else
            {
                await run.Board.ApplyAsync(order);
            }
        }
        catch (InputException) when (run.ExitCode != ExitCode.Done)
        {
            Terminal.Say("Stopped, with every finished pair kept. Run the same command again to resume.");
        }
        catch (InputException failure) when (step.Kind != StepKind.Play)
        {
            throw new RunFailedException(
                $"{failure.Message}\nNothing was proved. The tune is kept, and the same command tries again.");
        }
    }
}
