using System.Text;
using Bspsa.Matches.Judges;

namespace Bspsa.Matches.Tests;

public sealed class JudgePlayerTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void One_process_answers_each_question()
    {
        var judge = _bench.Judge("log=heard|noise=0|optimum=90|scale=80", name: "é \"x\"[1]");
        Assert.Equal(1, judge.Play(Bench.Order).W);
        Assert.Equal(-1, judge.Play(Bench.Order with { Number = 8, Plus = [10], Minus = [90] }).W);
        Assert.Equal(
            """{"id":7,"seed":123,"plus":{"é \"x\"[1]":90},"minus":{"é \"x\"[1]":10}}""", _bench.Heard().Single()[0]);
    }

    [Theory]
    [InlineData("fault=crash|at=start", "Crash", "last words")]
    [InlineData("fault=exit", "Crash", "last words")]
    [InlineData("fault=answer|answer=thinking...", "BadAnswer", "`thinking...`")]
    [InlineData("fault=garbage", "BadAnswer", "one line of JSON")]
    public void A_fault_is_never_scored_and_blames_no_side(string judge, string kind, string said)
    {
        var fault = Bench.Failure(_bench.Judge(judge), Bench.Order with { Suspects = Sides.Plus | Sides.Minus });
        Assert.Equal((kind, Sides.None), (fault.Kind.ToString(), fault.Side));
        Assert.Contains(said, fault.Report);
        Assert.Contains("asked: {\"id\":7,", fault.Report);
    }

    [Fact]
    public void Silence_is_a_hang()
    {
        var fault = Bench.DeliberateHang(timeout => _bench.Judge("fault=hang", timeout));
        Assert.Equal(FaultKind.Hang, fault.Kind);
        Assert.Contains("flush", fault.Report);
    }

    [Fact]
    public void A_repeated_answer_is_not_taken_for_the_next()
    {
        var judge = _bench.Judge("fault=twice");
        judge.Play(Bench.Order);
        Assert.Contains("\"id\" must be 8", Bench.Failure(judge, Bench.Order with { Number = 8 }).Summary);
    }

    [Theory]
    [InlineData("""{"id": 7, "w": 1}""", 1.0)]
    [InlineData("""{"w": -2e0, "note": [1], "id": 7.0}""", -2.0)]
    [InlineData("""{"id": 7, "w": 0.125}""", 0.125)]
    [InlineData("""{"id": 7, "w": 2.01}""", null)]
    [InlineData("""{"id": 7, "w": 1e999}""", null)]
    [InlineData("""{"id": 7, "w": NaN}""", null)]
    [InlineData("""{"id": 7, "w": "1"}""", null)]
    [InlineData("""{"id": 7, "w": null}""", null)]
    [InlineData("""{"id": 7, "w": 0,5}""", null)]
    [InlineData("""{"id": 7}""", null)]
    [InlineData("""{"id": 6, "w": 1}""", null)]
    [InlineData("""{"id": 7, "w": 1} {"id": 7, "w": 2}""", null)]
    [InlineData("""{'id': 7, 'w': 1}""", null)]
    [InlineData("1", null)]
    public void An_answer_is_exact_or_refused(string line, double? expected) =>
        Assert.Equal(expected, JudgeAnswer.Read(Encoding.UTF8.GetBytes(line), 7, out var w) is null ? w : null);
}
