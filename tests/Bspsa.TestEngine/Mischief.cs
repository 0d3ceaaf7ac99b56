using System.Diagnostics;

namespace Bspsa.TestEngine;

/// <summary>
/// Misbehaves on demand.
/// <code>
/// fault=F      crash, exit, kill, hang, slow, wait, answer, twice, flood, flood-stderr, babble, long-line,
///              endless-line or garbage
/// at=STAGE     start, question, or a UCI command. Default: go, and question
/// after=N      spares the first N times that each process reaches the stage
/// once=FILE    only in the process that creates FILE
/// each=FILE    for a judge, only in the process that creates FILE.ID, where ID is the question's
/// while=FILE   only while FILE exists; fault=wait creates FILE.waiting, and carries on when FILE is gone
/// when=A&gt;5     only while option A is above (or with &lt;, below) 5; for a judge, on the plus side
/// pause=MS     how long fault=slow takes
/// answer=LINE  what fault=answer says in place of its answer
/// </code>
/// </summary>
internal sealed class Mischief(Arguments arguments, Pipes pipes)
{
    private const string LastWords = "test engine: last words\n";

    private readonly string? _fault = arguments.Text("fault");
    private int _visits;

    public Dictionary<string, double> Values { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The id of the question that a judge is answering.</summary>
    public string Question { get; set; } = "";

    /// <summary>Gives the stage's honest answer, if it has one, unless a fault gets in the way.</summary>
    public void Strike(string stage, string? answer = null)
    {
        var fault = _fault is not null && IsDue(stage) ? _fault : null;
        Commit(fault, answer);
        if ((fault == "answer" ? arguments.Text("answer") : answer) is { } line)
        {
            pipes.Say(line);
        }
    }

    private void Commit(string? fault, string? answer)
    {
        if (fault is "crash" or "exit" or "kill" or "hang")
        {
            Pipes.Write(Pipes.Error, LastWords);
        }

        switch (fault)
        {
            case "crash" or "exit":
                Environment.Exit(fault == "crash" ? 3 : 0);
                break;
            case "kill":
                Process.GetCurrentProcess().Kill();
                break;
            case "hang":
                Thread.Sleep(Timeout.Infinite);
                break;
            case "slow":
                Thread.Sleep((int)arguments.Number("pause", 300));
                break;
            case "wait":
                File.WriteAllText($"{arguments.Text("while")}.waiting", "");
                SpinWait.SpinUntil(() => !File.Exists(arguments.Text("while")));
                break;
            case "twice":
                pipes.Say($"{answer}");
                break;
            case "flood" or "flood-stderr":
                Repeat(fault == "flood" ? Pipes.Output : Pipes.Error, "info string flood\n", megabytes: 4);
                break;
            case "babble" or "endless-line":
                Repeat(Pipes.Output, fault == "babble" ? "info string babble\n" : "x", megabytes: int.MaxValue);
                break;
            case "long-line":
                pipes.Say("info string " + new string('x', 1 << 20));
                break;
            case "garbage":
                Pipes.Write(Pipes.Output, [0xFF, 0xFE, 0xC3, 0, 0x1B, (byte)'\n']);
                break;
            case null or "answer":
                break;
            default:
                throw new ArgumentException($"There is no fault '{fault}'.");
        }
    }

    private static void Repeat(Stream stream, string text, int megabytes)
    {
        var megabyte = string.Concat(Enumerable.Repeat(text, (1 << 20) / text.Length));
        for (var i = 0; i < megabytes; i++)
        {
            Pipes.Write(stream, megabyte);
        }
    }

    private bool IsDue(string stage)
    {
        var isItsStage = arguments.Text("at") is { } at ? at == stage : stage is "go" or "question";
        if (!isItsStage)
        {
            return false;
        }

        _visits++;
        return _visits > arguments.Number("after", 0)
            && (arguments.Text("when") is not { } condition || Holds(condition))
            && (arguments.Text("while") is not { } flag || File.Exists(flag))
            && (arguments.Text("once") is not { } marker || TryCreate(marker))
            && (arguments.Text("each") is not { } stem || TryCreate($"{stem}.{Question}"));
    }

    private bool Holds(string condition)
    {
        var parts = condition.Split('<', '>');
        return Values.TryGetValue(parts[0], out var value)
            && Math.Sign(value - Arguments.Parse(parts[1])) == (condition.Contains('>') ? 1 : -1);
    }

    private static bool TryCreate(string path)
    {
        try
        {
            File.Open(path, FileMode.CreateNew).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
