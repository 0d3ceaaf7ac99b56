using System.Text;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Tests;

/// <summary>Both kinds of child keep one contract, so the one for Windows is tested here too.</summary>
public abstract class ChildProcessTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose()
    {
        _bench.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public void Arguments_arrive_as_they_are()
    {
        const string Odd = "é \"a b\" $HOME `x` \\ ; *";
        using var channel = Open($"banner={Odd}");
        Assert.Equal(Odd, Encoding.UTF8.GetString(channel.ReadLine()));
    }

    [Theory]
    [InlineData("fault=flood|at=start")]
    [InlineData("fault=flood-stderr|at=start")]
    public void Full_pipes_both_ways_do_not_deadlock(string engine)
    {
        using var channel = Open(engine);
        for (var i = 0; i < 64; i++)
        {
            channel.Send(new string('x', 8192) + "\n");
        }

        channel.Send("isready\n");
        Assert.Equal("readyok", ReadUntilReady(channel));
    }

    [Fact]
    public void A_death_is_reported_with_its_code_and_stderr()
    {
        using var channel = Open("fault=crash|at=start");
        var fault = Assert.Throws<ChildFaultException>(() => ReadUntilReady(channel));
        Assert.Equal((FaultKind.Crash, "ended unexpectedly (exit code 3)"), (fault.Kind, fault.Message));
        Assert.Contains("last words", fault.Evidence);
    }

    [Fact]
    public void A_reason_given_on_stdout_is_reported_without_its_escapes()
    {
        using var channel = Open(Shell(@"printf 'no \033[31mnetwork\n'"));
        var fault = Assert.Throws<ChildFaultException>(() => SendForEver(channel));
        Assert.Contains("stdout:\n    no [31mnetwork", fault.Evidence);
    }

    [Fact]
    public void Closed_output_is_a_crash()
    {
        using var channel = Open(Shell("exec >&-; read x"));
        Assert.Equal("closed its output", Assert.Throws<ChildFaultException>(() => ReadUntilReady(channel)).Message);
    }

    [Fact]
    public void A_child_that_never_reads_cannot_block_us()
    {
        using var channel = Open("idle");
        channel.Expect("answer", TimeSpan.FromMilliseconds(200));
        Assert.Equal(FaultKind.Hang, Assert.Throws<ChildFaultException>(() => SendForEver(channel)).Kind);
    }

    [Fact]
    public void Disposing_kills_a_stubborn_child_and_its_children()
    {
        using (var channel = Open("stubborn|child|banner=up"))
        {
            channel.ReadLine();
            channel.AskToQuit("quit\n"u8);
            Assert.Equal(2, _bench.Processes().Count);
        }

        Bench.Until(() => _bench.Processes() is []);
    }

    [Theory]
    [InlineData("not a program", "could not be started")]
    [InlineData("#!/bin/sh\r\necho\r\n", "Windows line end")]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void A_file_that_cannot_run_says_why(string content, string said)
    {
        var path = Path.Combine(_bench.Folder, "engine");
        File.WriteAllText(path, content);
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);

        // A process that another test is starting can hold the new file open for an instant.
        Bench.Until(() => !Refusal().Contains("busy", StringComparison.Ordinal));
        Assert.Contains(said, Refusal());

        string Refusal() => Assert.Throws<ChildFaultException>(() => Start(new Launch(path, [], "/"))).Message;
    }

    private protected abstract IChildProcess Start(Launch launch);

    private static string ReadUntilReady(LineChannel channel)
    {
        var line = channel.ReadLine();
        while (!line.StartsWith("ready"u8))
        {
            line = channel.ReadLine();
        }

        return Encoding.UTF8.GetString(line);
    }

    private static void SendForEver(LineChannel channel)
    {
        while (true)
        {
            channel.Send(new byte[8192]);
        }
    }

    private static Launch Shell(string script) => new("/bin/sh", ["-c", script], "/");

    private LineChannel Open(string arguments) => Open(_bench.Launch(arguments));

    private LineChannel Open(Launch launch)
    {
        var channel = new LineChannel(Start(launch), CancellationToken.None);
        channel.Expect("answer", Bench.Patience);
        return channel;
    }
}

public sealed class PosixChildTests : ChildProcessTests
{
    private protected override IChildProcess Start(Launch launch) => new PosixChild(launch);
}

public sealed class PortableChildTests : ChildProcessTests
{
    private protected override IChildProcess Start(Launch launch) => new PortableChild(launch);
}
