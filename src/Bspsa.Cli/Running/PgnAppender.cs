using System.Text;
using Bspsa.Matches;

namespace Bspsa.Cli.Running;

/// <summary>
/// Adds each pair's games to a file as it is played: for a match, which has no journal to copy them from.
/// </summary>
internal sealed class PgnAppender(IPairPlayer player, FileStream file) : IPairPlayer
{
    public PairOutcome Play(Pairing pairing)
    {
        var outcome = player.Play(pairing);
        lock (file)
        {
            file.Seek(0, SeekOrigin.End);
            file.Write(Encoding.UTF8.GetBytes(outcome.Pgn));
        }

        return outcome with { Pgn = "" };
    }

    public void Dispose() => player.Dispose();
}
