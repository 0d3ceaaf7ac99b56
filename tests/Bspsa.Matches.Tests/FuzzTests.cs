using System.Text;
using Bspsa.Core;
using Bspsa.Matches.Games;
using Bspsa.Matches.Judges;
using Bspsa.Matches.Processes;
using Bspsa.Matches.Uci;

namespace Bspsa.Matches.Tests;

/// <summary>Each parser ends in a sound value or a refusal, whatever it is given.</summary>
public sealed class FuzzTests
{
    private static readonly string[] Splinters =
    [
        " ", "\t", "-", "+", ".", ",", ":", "/", "\"", "'", "\\", "\\ud800", "{", "[", "\0", "\n", "é", "٣", "0",
        "9999", "1e999", "-9223372036854775808", "NaN",
        " type ", " default ", " var ", " min ", " score ", " mate ", " pv ",
    ];

    [Fact]
    public void Options() => Fuzz(
        ["option name A b type spin default 1 min 0 max 2", "option name C type combo default x var x var y"],
        bytes =>
        {
            var option = UciOption.Parse(OutputTail.Printable(bytes));
            Assert.True(option is null || (option.Name.Length > 0 && double.IsFinite(option.Min ?? 0)));
            return option is not null;
        });

    [Fact]
    public void Search_info() => Fuzz(
        ["depth 3 multipv 1 score cp -35 nodes 90 pv e2e4", "score mate 3"],
        bytes =>
        {
            var score = default(SearchInfo).With(new Tokens(bytes)).Score;
            Assert.InRange(score ?? 0, -SearchInfo.MateScore, SearchInfo.MateScore);
            return score is not null;
        });

    [Fact]
    public void Judges_answers() => Fuzz(
        ["""{"id": 7, "w": -1.5}""", """{"note": {"a": ["b"]}, "w": 1, "id": 7}"""],
        bytes =>
        {
            var isSound = JudgeAnswer.Read(bytes, 7, out var w) is null;
            Assert.True(!isSound || Math.Abs(w) <= 2);
            return isSound;
        });

    [Fact]
    public void Time_controls_survive_being_stored() => Fuzz(
        ["10+0.1", "40/1:30.25+2", "9999:9999+9999.99999"],
        bytes =>
        {
            var control = TimeControl.Parse(Encoding.UTF8.GetString(bytes));
            Assert.Equal(control, TimeControl.Parse($"{control}"));
            return control is not null;
        });

    [Fact]
    public void Commands() => Fuzz(
        ["python3 \"my judge.py\" --name='a b'"],
        bytes =>
        {
            try
            {
                Assert.NotEmpty(CommandWords.Split(Encoding.UTF8.GetString(bytes)));
                return true;
            }
            catch (InputException)
            {
                return false;
            }
        });

    [Theory]
    [InlineData("option name ", "x type ")]
    [InlineData("option name a type combo", " var default")]
    [InlineData("option name a type combo", " ")]
    [InlineData("", "1")]
    [InlineData("", "[")]
    public async Task A_megabyte_of_repeats_does_not_hang(string start, string repeated)
    {
        var line = start + string.Concat(Enumerable.Repeat(repeated, (1 << 20) / repeated.Length));
        await Task.Run(() =>
        {
            Assert.Equal(start.EndsWith("combo", StringComparison.Ordinal), UciOption.Parse(line) is not null);
            Assert.Null(TimeControl.Parse(line));
            Assert.NotNull(JudgeAnswer.Read(Encoding.UTF8.GetBytes(line), 7, out _));
        }).WaitAsync(Bench.Patience);
    }

    private static void Fuzz(string[] samples, Func<byte[], bool> isAccepted)
    {
        const int Runs = 5000;
        var random = new Random(1);
        var accepted = 0;
        for (var run = 0; run < Runs; run++)
        {
            var bytes = Encoding.UTF8.GetBytes(samples[random.Next(samples.Length)]).ToList();
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(bytes.Count + 1);
                bytes.RemoveRange(at, Math.Min(random.Next(4), bytes.Count - at));
                bytes.InsertRange(at, random.Next(4) == 0
                    ? [(byte)random.Next(256)]
                    : Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]));
            }

            accepted += isAccepted([.. bytes]) ? 1 : 0;
        }

        // Otherwise the edits are too wild, or too mild, to test anything.
        Assert.InRange(accepted, 20, Runs - 20);
    }
}
