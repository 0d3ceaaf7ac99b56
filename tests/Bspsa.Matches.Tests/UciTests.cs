using System.Text;
using Bspsa.Matches.Uci;

namespace Bspsa.Matches.Tests;

public sealed class UciTests
{
    [Theory]
    [InlineData("Mobility (Middle Game) type spin default 100 min 0 max 200", "Mobility (Middle Game)|spin|100|0|200|")]
    [InlineData("x[0][1]\ttype  SPIN Max 5 MIN -5 Default -1", "x[0][1]|spin|-1|-5|5|")]
    [InlineData("Lmr type spin default 0.75 min 0.25 max 1.5", "Lmr|spin|0.75|0.25|1.5|")]
    [InlineData("Piece type bonus type spin default 1", "Piece type bonus|spin|1|||")]
    [InlineData("Path type string default a min b default c", "Path|string|a min b default c|||")]
    [InlineData("Path type string default", "Path|string||||")]
    [InlineData("Lmr type string default 0.75 min 0.25 max 1.5", "Lmr|string|0.75|0.25|1.5|")]
    [InlineData("Clear Hash type button", "Clear Hash|button||||")]
    [InlineData("Style type combo default So So var So So var Wild", "Style|combo|So So|||So So,Wild")]
    [InlineData("Mode type combo default Default var Default var Min var Max", "Mode|combo|Default|||Default,Min,Max")]
    [InlineData("Mode type combo var A var B default B", "Mode|combo|B|||A,B")]
    [InlineData("Caf\uFFFD type spin default 1 min 0 max 2", null)]
    [InlineData("Odd type slider default 1", null)]
    [InlineData("type spin", null)]
    public void An_option_is_read_as_declared(string declaration, string? expected) => Assert.Equal(
        expected,
        UciOption.Parse($"option name {declaration}") is var (name, type, standard, min, max, choices)
            ? $"{name}|{type}|{standard}|{min}|{max}|{string.Join(',', choices)}"
            : null);

    [Theory]
    [InlineData("depth 3 score cp -35 nodes 9 pv e2e4", -35)]
    [InlineData("\tscore   cp\t+35", 35)]
    [InlineData("score cp 35 lowerbound", 1)]
    [InlineData("score upperbound cp 35", 1)]
    [InlineData("score cp 35 pv e2e4 upperbound", 1)]
    [InlineData("pv e2e4 e7e5 score cp 12", 12)]
    [InlineData("score mate -2", -SearchInfo.MateScore)]
    [InlineData("score cp 99999999999", SearchInfo.MateScore)]
    [InlineData("score cp 5 multipv 2", 1)]
    [InlineData("string score cp 900", 1)]
    [InlineData("currmove e2e4", 1)]
    [InlineData("score cp 0.35", null)]
    [InlineData("score mate 0", null)]
    [InlineData("score 35", null)]
    [InlineData("score", null)]
    public void The_last_score_of_the_best_line_stands(string info, int? expected) =>
        Assert.Equal(expected, new SearchInfo(1, null).With(new Tokens(Encoding.UTF8.GetBytes(info))).Score);

    [Theory]
    [InlineData(-0.0, "0")]
    [InlineData(1e15, "1000000000000000")]
    [InlineData(-1.5e-7, "-0.00000015")]
    [InlineData(0.1, "0.1")]
    public void Values_have_no_exponent(double value, string text) => Assert.Equal(text, ParameterText.Format(value));

    [Fact]
    public void Values_go_in_the_engines_order_and_spelling_and_end_with_its_last_option() => Assert.Equal(
        "setoption name A value 2\nsetoption name B value 1\nsetoption name C value 5\n",
        new OptionScript(Spins("A", "B", "C"), [], [new("b"), new("a")], chess960: false).For([1, 2]));

    [Fact]
    public void An_option_declared_twice_is_not_reset_to_its_default() => Assert.Equal(
        "setoption name A value 1\n", new OptionScript(Spins("A", "A"), [], [new("A")], chess960: false).For([1]));

    [Fact]
    public void A_value_cannot_start_a_command_of_its_own() => Assert.Equal(
        "setoption name A value 1 quit\n", new OptionScript(Spins("A"), [new("A", "1\nquit")], [], false).Once);

    private static EngineDeclaration Spins(params string[] names) =>
        new("engine", [.. names.Select(name => new UciOption(name, "spin", "5", 0, 9, []))], []);
}
