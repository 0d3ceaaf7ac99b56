using Bspsa.Actors.Running;
using Bspsa.Matches;

namespace Bspsa.Actors.Tests;

internal sealed class FakePlayer(Func<Pairing, PairOutcome> play, Action? disposed = null) : IPairPlayer
{
    public static Players All(Func<Pairing, PairOutcome> play) => new(_ => new FakePlayer(play));

    public PairOutcome Play(Pairing pairing) => play(pairing);

    public void Dispose() => disposed?.Invoke();
}
