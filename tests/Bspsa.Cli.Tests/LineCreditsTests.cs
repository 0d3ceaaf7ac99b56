using Bspsa.Builds.Applying;
using Bspsa.Planning.Improving;

namespace Bspsa.Cli.Tests;

[Trait("Speed", "Quick")]
public sealed class LineCreditsTests
{
    [Fact]
    public void Twins_share_their_Elo_among_their_lines_and_a_guess_has_none()
    {
        List<EditedLine> lines =
        [
            new("data.c", 1, "") { Names = ["passer", "pawn"] },
            new("data.c", 2, "") { Names = ["passer"] },
            new("eval.c", 1, "") { Names = ["guessed"] },
        ];

        var edits = LineCredits.Record(lines, new Dictionary<string, double> { ["passer"] = 16, ["pawn"] = 3 });

        Assert.Equal([11, 8, null], edits.Select(edit => edit.HasElo ? edit.Elo : (double?)null));
    }
}
