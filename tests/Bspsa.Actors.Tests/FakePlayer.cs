using Bspsa.Actors.Running;
using Bspsa.Matches;

namespace Bspsa.Actors.Tests;

internal sealed class FakePlayer(Func<PairOrder, PairOutcome> play, Action? disposed = null) : IPairPlayer
{
    public static Players All(Func<PairOrder, PairOutcome> play) => new(_ => new FakePlayer(play));

    public PairOutcome Play(PairOrder order) => play(order);

    public void Dispose() => disposed?.Invoke();
}
