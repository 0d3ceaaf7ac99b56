using Bspsa.Chess.Openings;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tuning;

// These stay inside one process. Each command sets a state, so giving it twice does no harm.

/// <summary>Answered with a <see cref="TuneStatus"/> once all that came before it is journalled.</summary>
internal sealed record GetStatus;

/// <summary>How the tune is to be. A spec that would lower the budget or change the experiment is ignored.</summary>
internal sealed record Amend(TuneSpec Spec, IOpenings? Openings = null, PhaseChanged? Phase = null)
{
    public Guid Id { get; } = Guid.NewGuid();
}

/// <summary>Its tickets go to others.</summary>
internal sealed record ForgetWorker(string Worker);

/// <summary>For a budget of time: so much is spent, and it is expected to hold so many pairs in all.</summary>
internal sealed record SpendTime(double Seconds, long Pairs);

/// <summary>To the parent: the tune has changed, and its journal has the amendments up to that id.</summary>
internal sealed record Published(TuneStatus Status, Guid AmendId);
