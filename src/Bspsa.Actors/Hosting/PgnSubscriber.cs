using Akka.Actor;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>A subscriber to an open tune. It copies the games of each new status to the PGN file.</summary>
internal sealed class PgnSubscriber : ReceiveActor
{
    private readonly PgnCopy _file;
    private bool _isCopying;
    private bool _isBehind;

    public PgnSubscriber(PgnCopy file)
    {
        _file = file;
        Receive<TuneStatus>(status =>
        {
            _isBehind = status.Spec.PgnPath != "";
            CopyIfBehind();
        });
        Receive<Copied>(copied =>
        {
            if (copied.Trouble is { } reason)
            {
                Context.Parent.Tell(new Broken(reason));
            }

            _isCopying = false;
            CopyIfBehind();
        });
        Receive<Status.Failure>(failure => throw failure.Cause);
    }

    /// <summary>One copy catches up with all the statuses that came during the last.</summary>
    private void CopyIfBehind()
    {
        if (_isBehind && !_isCopying)
        {
            _isBehind = false;
            _isCopying = true;
            Task.Run(() => new Copied(_file.CatchUp())).PipeTo(Self);
        }
    }

    /// <summary>To the parent: the file cannot be written.</summary>
    internal sealed record Broken(string Reason);

    private sealed record Copied(string? Trouble);
}
