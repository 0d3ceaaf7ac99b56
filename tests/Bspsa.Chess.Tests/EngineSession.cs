using System.IO.Pipelines;

namespace Bspsa.Chess.Tests;

/// <summary>The sample engine on a thread of its own, spoken to through pipes.</summary>
internal sealed class EngineSession : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly PipeOptions Options = new(useSynchronizationContext: false);

    private readonly StreamWriter _commands;
    private readonly StreamReader _replies;
    private readonly Task<int> _engine;

    public EngineSession()
    {
        var commands = new Pipe(Options);
        var replies = new Pipe(Options);
        _commands = new StreamWriter(commands.Writer.AsStream()) { AutoFlush = true };
        _replies = new StreamReader(replies.Reader.AsStream());
        var input = new StreamReader(commands.Reader.AsStream());
        var output = new StreamWriter(replies.Writer.AsStream());
        _engine = Task.Factory.StartNew(
            () => SampleEngine.SampleEngine.Run(input, output), TaskCreationOptions.LongRunning);
    }

    /// <summary>Sends the commands, and returns the replies up to the one that starts as given.</summary>
    public async Task<List<string>> Ask(string commands, string until = "bestmove")
    {
        await _commands.WriteLineAsync(commands);
        List<string> replies = [];
        do
        {
            replies.Add(await _replies.ReadLineAsync().WaitAsync(Patience) ?? throw new EndOfStreamException());
        }
        while (!replies[^1].StartsWith(until, StringComparison.Ordinal));

        return replies;
    }

    public void Dispose()
    {
        _commands.Dispose();
        Assert.Equal(0, _engine.WaitAsync(Patience).GetAwaiter().GetResult());
        _replies.Dispose();
    }
}
